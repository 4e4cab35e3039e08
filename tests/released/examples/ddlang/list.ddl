type cell of T = tuple
  item: T,
  rest: pointer to cell of T
end tuple
type chain of T = pointer to cell of T

proc push(in/out c: chain of T, in x: T)
  var first: chain of T
  alloc(first)
  first->item := x
  first->rest := c
  c := first
end proc

proc halves(out c: chain of real)
  var built: chain of real
  built := null
  push(built, 1)
  push(built, 0.5)
  c := built
end proc
