largest(values: int[]): int {
  best: int = values[0]
  i: int = 1
  while i < length(valeus) {
    if values[i] > best { best = values }
    i = i + 1
  }
  if best > 0 { return best }
}
