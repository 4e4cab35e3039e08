proc p(in x: int)
  skip
end proc
