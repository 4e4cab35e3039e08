between(n: int, low: int, high: int): bool {
  return low <= n && n <= high
}
