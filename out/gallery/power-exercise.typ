// Made by derive. It needs no package, and only the fonts that come with Typst.
#set document(title: "power.earth")
#set page(width: 595.28pt, height: 841.89pt, numbering: "1",
  margin: (x: 51.02pt, y: 51.02pt))
#set text(font: "New Computer Modern", size: 9pt)
// Change these colours to restyle the trees. The rest places what derive has measured, in points.
#let derive-colours = (
  answer: rgb("#0B5CAD"),
  aside: rgb("#626870"),
  bad: rgb("#B91C1C"),
  blank: rgb("#E9ECF0"),
  check: rgb("#B45309"),
  good: rgb("#15733B"),
  hairline: rgb("#B8BCC2"),
  infer: rgb("#0B5CAD"),
  rule: rgb("#374151"),
  switch: rgb("#7A2E9D"),
  comment: rgb("#626870"), culprit: rgb("#B91C1C"),
)
#let derive-fonts = (
  roman: (font: "New Computer Modern", weight: 400), bold: (font: "New Computer Modern", weight: 700),
  math: (font: "New Computer Modern Math", weight: 400),
  mono: (font: "DejaVu Sans Mono", weight: 400), mono_bold: (font: "DejaVu Sans Mono", weight: 700),
)
#let derive-run(body, font, size, ink: "word", subscript: false, piece: none) = {
  set text(..derive-fonts.at(font), size: size * 1pt, baseline: if subscript { size * 0.246pt } else { 0pt })
  set text(fill: derive-colours.at(ink)) if ink in derive-colours
  if ink == "blank" {
    box(width: body.len() * size * 0.602pt, height: 0pt, outset: (top: size * 1.31pt, bottom: size * 0.44pt), fill: derive-colours.blank)
  } else if ink in ("answer", "culprit") {
    underline(offset: 2pt, evade: false, stroke: 0.4pt, body)
  } else if piece != none {
    // Two fragments can number their pieces alike, so the link goes to the nearest.
    context {
      let anchor = selector(label("derive-piece-" + str(piece)))
      let found = query(anchor.after(here())) + query(anchor.before(here())).rev()
      if found == () { body } else { link(found.first().location(), body) }
    }
  } else { body }
}
#let derive-text(x, y, ..runs) = place(top + left, dx: x * 1pt, dy: y * 1pt,
  box(width: 6000pt, align(left, runs.pos().map(run => derive-run(..run)).join())))
#let derive-bar(x, y, width, kind) = place(top + left, dx: x * 1pt, dy: y * 1pt, line(length: width * 1pt, stroke: (
  solid: 0.4pt, dashed: (thickness: 0.4pt, dash: (2.5pt, 2pt)),
  heavy: 1.1pt + derive-colours.bad, hairline: 0.4pt + derive-colours.hairline,
).at(kind)))
#let derive-anchor(piece) = place(top + left)[#metadata(piece)#label("derive-piece-" + str(piece))]
#let derive-row(gap, height, keep: false, ..marks) = width => block(
  width: width * 1pt, height: height * 1pt, above: gap * 1pt, below: 0pt, inset: 0pt, fill: none, stroke: none,
  breakable: false, sticky: keep, marks.pos().join())
#let derive-rows(width, ..rows) = align(center, {
  set text(style: "normal", kerning: false, ligatures: false, tracking: 0pt, spacing: 100%, dir: ltr, overhang: false,
    top-edge: "baseline", bottom-edge: "baseline")
  set par(justify: false, first-line-indent: 0pt, hanging-indent: 0pt)
  v(10pt, weak: true)
  for row in rows.pos() { row(width) }
  v(14pt, weak: true)
})
#derive-rows(493.22,
  derive-row(0, 27,
    derive-text(0, 19.5, arguments("power.earth", "bold", 13.5)),
    derive-text(341.08, 22, arguments("Earth, system ", "roman", 9), arguments("earth", "mono", 8), arguments(": fill in the blanks", "roman", 9)),
  ),
  derive-row(9, 18, keep: true,
    derive-text(8, 13, arguments("1", "roman", 8, ink: "aside")),
    derive-text(19, 13, arguments("(* No annotations: unification finds the types. *)", "mono", 8, ink: "comment")),
  ),
  derive-row(0, 18, keep: true,
    derive-text(8, 13, arguments("2", "roman", 8, ink: "aside")),
    derive-text(19, 13, arguments("let", "mono_bold", 8), arguments(" power(base, n) = ", "mono", 8), arguments("if", "mono_bold", 8), arguments(" n = 0 ", "mono", 8), arguments("then", "mono_bold", 8), arguments(" 1. ", "mono", 8), arguments("else", "mono_bold", 8), arguments(" base *. power(base, n - 1) ", "mono", 8), arguments("in", "mono_bold", 8)),
  ),
  derive-row(0, 18,
    derive-text(8, 13, arguments("3", "roman", 8, ink: "aside")),
    derive-text(19, 13, arguments("power(2.5, 1)", "mono", 8)),
  ),
  derive-row(9, 61.8, keep: true,
    derive-text(48.95, 36.2, arguments("𝒟", "math", 9, piece: 1), arguments("1", "roman", 6.5, subscript: true, piece: 1)),
    derive-text(70.14, 15.6, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("power", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(249.69, 1.3, 77.02, "solid"),
    derive-text(329.21, 3.8, arguments("________", "mono", 8, ink: "blank")),
    derive-text(249.69, 15.6, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("2.5", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(378.74, 1.3, 48.12, "solid"),
    derive-text(429.37, 3.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(378.74, 15.6, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(70.14, 21.9, 356.73, "solid"),
    derive-text(429.37, 24.4, arguments("App", "roman", 8, ink: "rule")),
    derive-text(185.91, 36.2, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(2.5, 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(48.95, 42.5, 262.15, "solid"),
    derive-text(313.6, 45, arguments("Let", "roman", 8, ink: "rule")),
    derive-text(68.05, 56.8, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("let", "mono_bold", 8), arguments(" power(", "mono", 8), arguments("…", "roman", 9), arguments(") = ", "mono", 8), arguments("…", "roman", 9), arguments(" ", "mono", 8), arguments("in", "mono_bold", 8), arguments(" power(2.5, 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
  derive-row(4, 18,
    derive-text(133.75, 13, arguments("where  ", "roman", 8, ink: "aside")),
    derive-text(159.54, 13, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("power", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments("]", "roman", 9)),
  ),
  derive-row(10.5, 121, keep: true,
    derive-anchor(1),
    derive-text(0, 116, arguments("𝒟", "math", 9, piece: 1), arguments("1", "roman", 6.5, subscript: true, piece: 1), arguments(" =", "roman", 9)),
    derive-text(0, 98, arguments("l. 2", "roman", 8, ink: "aside")),
    derive-text(25.68, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("=", "mono", 8), arguments(") = ", "roman", 9), arguments("int * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(166.7, 13, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("n", "mono", 8), arguments(") = ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(166.7, 19.3, 48.13, "solid"),
    derive-text(217.34, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(166.71, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(235.68, 19.3, 48.12, "solid"),
    derive-text(286.3, 21.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(235.68, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("0", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(25.68, 39.9, 258.12, "solid"),
    derive-text(286.3, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(111.41, 54.2, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n = 0", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(320.31, 39.9, 72.21, "solid"),
    derive-text(395.02, 42.4, arguments("________", "mono", 8, ink: "blank")),
    derive-text(320.31, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1.", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(444.56, 54.2, arguments("𝒟", "math", 9, piece: 2), arguments("2", "roman", 6.5, subscript: true, piece: 2)),
    derive-bar(101.87, 60.5, 362.4, "solid"),
    derive-text(466.78, 63, arguments("+-E", "roman", 8, ink: "rule")),
    derive-text(101.87, 74.8, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("case n = 0 of inl(_ : unit) => 1. | inr(_ : unit) => base *. ", "mono", 8), arguments("… : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(101.87, 81.1, 362.4, "dashed"),
    derive-text(466.78, 83.6, arguments("if", "roman", 8, ink: "rule")),
    derive-text(176.53, 95.4, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("if", "mono_bold", 8), arguments(" n = 0 ", "mono", 8), arguments("then", "mono_bold", 8), arguments(" 1. ", "mono", 8), arguments("else", "mono_bold", 8), arguments(" base *. ", "mono", 8), arguments("… : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(176.53, 101.7, 213.1, "solid"),
    derive-text(392.13, 104.2, arguments("FunDec", "roman", 8, ink: "rule")),
    derive-text(217.01, 116, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n) = ", "mono", 8), arguments("… ", "roman", 9), arguments("⇒", "math", 9), arguments(" ", "roman", 9), arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true)),
  ),
  derive-row(4, 18,
    derive-text(25.68, 13, arguments("where  ", "roman", 8, ink: "aside")),
    derive-text(51.48, 13, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments("][", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8), arguments("][", "roman", 9), arguments("power", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments("]       ", "roman", 9), arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("_", "mono", 8), arguments(" : ", "roman", 9), arguments("unit", "mono", 8), arguments("]", "roman", 9)),
  ),
  derive-row(10.5, 59.2,
    derive-anchor(2),
    derive-text(0, 54.2, arguments("𝒟", "math", 9, piece: 2), arguments("2", "roman", 6.5, subscript: true, piece: 2), arguments(" =", "roman", 9)),
    derive-text(25.68, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("*.", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments(" -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(210.05, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("base", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(210.05, 19.3, 81.85, "solid"),
    derive-text(294.4, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(210.05, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(382.28, 15.6, arguments("𝒟", "math", 9, piece: 3), arguments("3", "roman", 6.5, subscript: true, piece: 3)),
    derive-text(312.74, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(25.68, 39.9, 436.32, "solid"),
    derive-text(464.51, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(149.94, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base *. power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
  derive-row(10.5, 79.8,
    derive-anchor(3),
    derive-text(0, 74.8, arguments("𝒟", "math", 9, piece: 3), arguments("3", "roman", 6.5, subscript: true, piece: 3), arguments(" =", "roman", 9)),
    derive-text(46.47, 36.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("power", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(29.68, 54.2, arguments("𝒟", "math", 9, piece: 4), arguments("4", "roman", 6.5, subscript: true, piece: 4), arguments(":", "roman", 9)),
    derive-text(46.47, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(226.02, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("-", "mono", 8), arguments(") = ", "roman", 9), arguments("int * int -> int", "mono", 8)),
    derive-text(347.77, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("n", "mono", 8), arguments(") = ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(347.77, 19.3, 48.13, "solid"),
    derive-text(398.41, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(347.78, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(416.75, 19.3, 48.12, "solid"),
    derive-text(467.38, 21.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(416.75, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(226.02, 39.9, 238.85, "solid"),
    derive-text(467.38, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(311.75, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n - 1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(25.68, 60.5, 353.46, "solid"),
    derive-text(381.65, 63, arguments("App", "roman", 8, ink: "rule")),
    derive-text(127.78, 74.8, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    place(top + left, dx: 25.68pt, dy: 60.5pt, line(end: (0pt, -36pt), stroke: 0.6pt + derive-colours.hairline)),
  ),
  derive-row(10.5, 38.6,
    derive-anchor(4),
    derive-text(0, 33.6, arguments("𝒟", "math", 9, piece: 4), arguments("4", "roman", 6.5, subscript: true, piece: 4), arguments(" =", "roman", 9)),
    derive-text(25.68, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("base", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(25.68, 19.3, 81.85, "solid"),
    derive-text(110.04, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(25.69, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
)
