{ Bubble sort, for elements of any type. }
proc order(in/out x, y: T)
  var kept: T
  if y < x then
    kept := x
    x := y
    y := kept
  fi
end proc

proc bubbleSort(in/out a: array[1..n] of T)
  for last := n downto 2 do
    for i := 2 to last do
      order(a[i - 1], a[i])
    od
  od
end proc
