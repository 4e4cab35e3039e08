// derive handout examples/handouts/well-formed.typ -o out/well-formed.typ
#set page(paper: "a4", margin: 22mm, numbering: "1")
#set text(font: "New Computer Modern", size: 10.5pt)
#set par(justify: true)
#set heading(numbering: "1")

#align(center, text(17pt)[Well-formed types in ΔΔLang])

= Types can be wrong too

Before we ask whether an expression has a type, we must know that the type makes sense. `array[9..1] of int` has no
room for an element, and `array['a'..5] of int` counts from a letter to a number. Both are good syntax. Three
judgments rule them out: $attach(tack.r, br: t)$ for a type, $attach(tack.r, br: r)$ for a range, and
$attach(tack.r, br: b)$ for a bound.

```derive
rules ddlang DT-Array DT-Range DT-IntBound DT-CharBound
```

Here is a table with an entry for each letter. The bounds agree on `char`, and the range is not empty.

```derive
--system ddlang --def tally
type tally = array['a'..'z'] of int
```

With the bounds swapped, each is still a good bound. It is the last premise of the range that fails.

```derive
--system ddlang --def tally --expect reject
type tally = array['z'..'a'] of int
```

= Recursion goes through a pointer

A tuple cannot contain itself, since it would have no finite size. It can _point_ to itself. The name being declared
is not yet in the context, so the ordinary rule for named types cannot allow this; a rule of its own does.

```derive
rules ddlang DT-Recursion
```

```derive
../ddlang/list.ddl --def cell
```

= The same type, in three places

What counts as well formed depends on where a type stands.

- In a *type declaration*, a type variable must be one of the declared parameters, and bounds are constants.
- In a *prototype*, a new type variable or bound is welcome: it enters the context, and each call chooses its value.
- In a *variable declaration*, only what the prototype introduced can be used.

```derive
rules ddlang DT-TypeVariable M-TypeVariable B-TypeVariable
```

Inside a procedure whose parameter is an `array[1..n] of T`, both `n` and `T` are known, so a local copy can be declared:

```derive
--system ddlang --given 'a: array[1..n] of T'
array[1..n] of T
```

= Exercises

+ Name the rules.

  ```derive
  --system ddlang --exercise rules -e
  pointer to array[1..3] of bool
  ```

+ Why is `type pair of A = array[1..2] of B` rejected? Which premise of which rule fails?
