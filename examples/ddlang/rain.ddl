type season = enumerate Spring Summer Autumn Winter end enumerate
type rainfall = array[Spring..Winter] of real

fun mean(rain: rainfall) ret m: real
  m := 0
  for amount in rain do
    m := m + amount / 4
  od
end fun
