proc clear(out row: array[1..n] of int, out column: array['a'..n] of int)
  row[n] := 0
  column['a'] := 0
end proc
