use io
use conv

// Moves the largest of a[0..n] to the end, then sorts the rest.
sort(a: int[], n: int) {
  i: int = 1
  while i < n {
    if a[i - 1] > a[i] {
      a[i - 1], a[i] = a[i], a[i - 1]
    }
    i = i + 1
  }
  if n > 2 { sort(a, n - 1) }
}

main(args: int[][]) {
  marks: int[] = {7, 2, 9}
  sort(marks, length(marks))
  println("lowest: " + unparseInt(marks[0]))
}
