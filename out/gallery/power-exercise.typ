// Made by derive. It needs no package, and only the fonts that come with Typst.
#set document(title: "power.earth")
#set page(width: 595.28pt, height: 841.89pt, numbering: "1",
  margin: (x: 51.02pt, y: 56.13pt))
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
  set text(..derive-fonts.at(font), size: size * 1pt, baseline: if subscript { 1.6pt } else { 0pt })
  set text(fill: derive-colours.at(ink)) if ink in derive-colours
  if ink == "blank" {
    box(width: body.len() * size * 0.602pt, height: 0pt, outset: (top: 10.5pt, bottom: 3.5pt), fill: derive-colours.blank)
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
  derive-row(0, 28.8, keep: true,
    derive-text(0, 20.8, arguments("power.earth", "bold", 14.4)),
  ),
  derive-row(4, 18,
    derive-text(0, 13, arguments("Earth, system ", "roman", 9), arguments("earth", "mono", 8), arguments(": fill in the blanks", "roman", 9)),
  ),
  derive-row(14.4, 21.6, keep: true,
    derive-text(0, 15.6, arguments("Program", "bold", 10.8)),
  ),
  derive-row(4, 18, keep: true,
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
  derive-row(14.4, 21.6, keep: true,
    derive-text(0, 15.6, arguments("Derivation", "bold", 10.8)),
  ),
  derive-row(4, 61.8, keep: true,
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
    derive-text(313.6, 45, arguments("Let", "roman", 8, ink: "rule"), arguments(" (line 2)", "roman", 8, ink: "aside")),
    derive-text(95.15, 56.8, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("let", "mono_bold", 8), arguments(" ", "mono", 8), arguments("…", "roman", 9), arguments(" ", "mono", 8), arguments("in", "mono_bold", 8), arguments(" power(2.5, 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
  derive-row(6, 18,
    derive-text(141.75, 13, arguments("where  ", "roman", 8, ink: "aside"), arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("power", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments("]", "roman", 9)),
  ),
  derive-row(12, 18, keep: true,
    derive-anchor(1),
    derive-text(0, 13, arguments("𝒟", "math", 9, piece: 1), arguments("1", "roman", 6.5, subscript: true, piece: 1), arguments("  line 2", "roman", 8, ink: "aside")),
    derive-bar(39.62, 10.6, 453.59, "hairline"),
  ),
  derive-row(4, 121, keep: true,
    derive-text(2.5, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("=", "mono", 8), arguments(") = ", "roman", 9), arguments("int * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(143.52, 13, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("n", "mono", 8), arguments(") = ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(143.52, 19.3, 48.13, "solid"),
    derive-text(194.15, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(143.52, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(212.49, 19.3, 48.12, "solid"),
    derive-text(263.12, 21.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(212.49, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("0", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(2.5, 39.9, 258.12, "solid"),
    derive-text(263.12, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(88.23, 54.2, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n = 0", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(297.13, 39.9, 72.21, "solid"),
    derive-text(371.84, 42.4, arguments("________", "mono", 8, ink: "blank")),
    derive-text(297.13, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1.", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(421.37, 54.2, arguments("𝒟", "math", 9, piece: 2), arguments("2", "roman", 6.5, subscript: true, piece: 2)),
    derive-bar(64.24, 60.5, 391.3, "solid"),
    derive-text(458.05, 63, arguments("+-E", "roman", 8, ink: "rule")),
    derive-text(64.24, 74.8, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("case n = 0 of inl(_ : unit) => 1. | inr(_ : unit) => base *. power(", "mono", 8), arguments("… : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(64.24, 81.1, 391.3, "dashed"),
    derive-text(458.05, 83.6, arguments("if", "roman", 8, ink: "rule"), arguments(" (line 2)", "roman", 8, ink: "aside")),
    derive-text(172.61, 95.4, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("if", "mono_bold", 8), arguments(" n = 0 ", "mono", 8), arguments("then", "mono_bold", 8), arguments(" 1. ", "mono", 8), arguments("else", "mono_bold", 8), arguments(" ", "mono", 8), arguments("… : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(172.61, 101.7, 174.56, "solid"),
    derive-text(349.68, 104.2, arguments("FunDec", "roman", 8, ink: "rule"), arguments(" (line 2)", "roman", 8, ink: "aside")),
    derive-text(193.82, 116, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n) = ", "mono", 8), arguments("… ", "roman", 9), arguments("⇒", "math", 9), arguments(" ", "roman", 9), arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true)),
  ),
  derive-row(6, 18,
    derive-text(47.48, 13, arguments("where  ", "roman", 8, ink: "aside"), arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments("][", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8), arguments("][", "roman", 9), arguments("power", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments("]       ", "roman", 9), arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("_", "mono", 8), arguments(" : ", "roman", 9), arguments("unit", "mono", 8), arguments("]", "roman", 9)),
  ),
  derive-row(12, 18, keep: true,
    derive-anchor(2),
    derive-text(0, 13, arguments("𝒟", "math", 9, piece: 2), arguments("2", "roman", 6.5, subscript: true, piece: 2), arguments("  line 2", "roman", 8, ink: "aside")),
    derive-bar(39.62, 10.6, 453.59, "hairline"),
  ),
  derive-row(4, 59.2,
    derive-text(15.69, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("*.", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments(" -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(200.06, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("base", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(200.06, 19.3, 81.85, "solid"),
    derive-text(284.41, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(200.06, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(372.29, 15.6, arguments("𝒟", "math", 9, piece: 3), arguments("3", "roman", 6.5, subscript: true, piece: 3)),
    derive-text(302.75, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(15.69, 39.9, 436.32, "solid"),
    derive-text(454.52, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(139.95, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base *. power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
  derive-row(12, 18, keep: true,
    derive-anchor(3),
    derive-text(0, 13, arguments("𝒟", "math", 9, piece: 3), arguments("3", "roman", 6.5, subscript: true, piece: 3), arguments("  line 2", "roman", 8, ink: "aside")),
    derive-bar(39.62, 10.6, 453.59, "hairline"),
  ),
  derive-row(4, 59.2,
    derive-text(63.09, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("power", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" * int -> ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(242.64, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("base", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(242.64, 19.3, 81.85, "solid"),
    derive-text(327, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(242.65, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(373.94, 15.6, arguments("𝒟", "math", 9, piece: 4), arguments("4", "roman", 6.5, subscript: true, piece: 4)),
    derive-text(345.33, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n - 1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(63.09, 39.9, 349.63, "solid"),
    derive-text(415.23, 42.4, arguments("App", "roman", 8, ink: "rule")),
    derive-text(163.27, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
  derive-row(12, 18, keep: true,
    derive-anchor(4),
    derive-text(0, 13, arguments("𝒟", "math", 9, piece: 4), arguments("4", "roman", 6.5, subscript: true, piece: 4), arguments("  line 2", "roman", 8, ink: "aside")),
    derive-bar(39.62, 10.6, 453.59, "hairline"),
  ),
  derive-row(4, 59.2,
    derive-text(114.43, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("-", "mono", 8), arguments(") = ", "roman", 9), arguments("int * int -> int", "mono", 8)),
    derive-text(236.18, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("n", "mono", 8), arguments(") = ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(236.18, 19.3, 48.13, "solid"),
    derive-text(286.82, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(236.18, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(305.15, 19.3, 48.12, "solid"),
    derive-text(355.78, 21.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(305.15, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(114.43, 39.9, 238.85, "solid"),
    derive-text(355.78, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(200.16, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n - 1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
  ),
)
