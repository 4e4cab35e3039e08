score(marks: int[], late: bool): int {
  return length(marks) - late
}
