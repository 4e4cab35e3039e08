half(n: int): int {
  m: int = n / 2
  return m
}
