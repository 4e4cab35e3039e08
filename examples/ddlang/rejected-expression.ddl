fun area(radius: real) ret a: int
  a := 3 * radius * radius
end fun
