fun evens(n: int) ret count: int
  count := 0
  for i := 1 to n do
    count := count + 1
    i := i + 1
  od
end fun
