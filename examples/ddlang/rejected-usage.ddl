proc halve(in n: int, out half: int)
  n := n / 2
  half := n
end proc
