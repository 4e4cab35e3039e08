fun twice(n: int) ret r: int
  r := n + n
end fun
