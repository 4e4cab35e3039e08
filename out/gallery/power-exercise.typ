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
// Where the text is light, so are the colours.
#let derive-is-light(paint) = type(paint) == color and oklab(paint).components().first() > 60%
#let derive-colour(name) = {
  let own = derive-colours.at(name)
  if not derive-is-light(text.fill) { own }
  else if name == "blank" { if derive-is-light(own) { own.darken(55%) } else { own } }
  else if derive-is-light(own) { own }
  else { own.lighten(if name == "rule" { 85% } else { 60% }) }
}
#let derive-run(body, font, size, ink: "word", subscript: false, piece: none) = {
  set text(..derive-fonts.at(font), size: size * 1pt, baseline: if subscript { size * 0.246pt } else { 0pt })
  set text(fill: derive-colour(ink)) if ink in derive-colours
  if ink == "blank" {
    box(width: body.len() * size * 0.602pt, height: 0pt, outset: (top: size * 1.31pt, bottom: size * 0.44pt), fill: derive-colour("blank"))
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
  box(width: 6000pt, align(left, context runs.pos().map(run => derive-run(..run)).join())))
#let derive-bar(x, y, width, kind) = place(top + left, dx: x * 1pt, dy: y * 1pt, context line(length: width * 1pt, stroke: (
  solid: 0.4pt + text.fill, dashed: (thickness: 0.4pt, paint: text.fill, dash: (2.5pt, 2pt)),
  heavy: 1.1pt + derive-colour("bad"), hairline: 0.4pt + derive-colour("hairline"),
).at(kind)))
#let derive-anchor(piece) = place(top + left)[#metadata(piece)#label("derive-piece-" + str(piece))]
#let derive-row(gap, height, keep: false, ..marks) = (width, shift: 0, factor: 1) => block(
  width: width * factor * 1pt, height: height * factor * 1pt, above: gap * factor * 1pt, below: 0pt,
  inset: 0pt, fill: none, stroke: none, breakable: false, sticky: keep,
  if shift == 0 and factor == 1 { marks.pos().join() } else {
    place(top + left, dx: -shift * factor * 1pt, scale(factor * 100%, origin: top + left,
      box(width: width * 1pt, height: height * 1pt, marks.pos().join())))
  })
// Typst has no function that warns, but it names a font that it cannot find.
#let derive-warn(message) = { set text(font: "derive: " + message); none }
// `blank` is what is empty at each end of the rows. They were fitted to text of `size`, and follow the real one.
#let derive-rows(width, blank: none, size: none, line: none, ..rows) = align(center, {
  set text(style: "normal", kerning: false, ligatures: false, tracking: 0pt, spacing: 100%, dir: ltr, overhang: false,
    top-edge: "baseline", bottom-edge: "baseline")
  set par(justify: false, first-line-indent: 0pt, hanging-indent: 0pt)
  v(10pt, weak: true)
  if blank == none { for row in rows.pos() { row(width) } } else {
    layout(room => {
      let (wanted, used) = (if size == none { 1 } else { text.size.pt() / size }, calc.max(width - blank.sum(), 1))
      let factor = calc.min(wanted, (room.width.pt() + 0.1) / used)
      if factor < 0.97 * wanted {
        derive-warn("a tree" + if line != none { " from line " + str(line) } + " is shrunk to fit; pass --width "
          + str(calc.floor(room.width.pt())) + "bp --size " + str(calc.round(0.9 * text.size.pt(), digits: 1)) + "pt")
      }
      let (own, shift) = if width * factor <= room.width.pt() + 0.1 { (width, 0) } else { (used, blank.first()) }
      for row in rows.pos() { row(own, shift: shift, factor: factor) }
    })
  }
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
  derive-row(9, 56.6,
    derive-text(67.19, 13, arguments("𝒟", "math", 9, piece: 1), arguments("1", "roman", 6.5, subscript: true, piece: 1)),
    derive-text(6.21, 31, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n) = ", "mono", 8), arguments("… ", "roman", 9), arguments("⇒", "math", 9), arguments(" ", "roman", 9), arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true)),
    derive-text(206.86, 13, arguments("𝒟", "math", 9, piece: 5), arguments("5", "roman", 6.5, subscript: true, piece: 5)),
    derive-text(149.36, 31, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(2.5, 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(6.21, 37.3, 268.33, "solid"),
    derive-text(277.05, 39.8, arguments("Let", "roman", 8, ink: "rule")),
    derive-text(28.41, 51.6, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("let", "mono_bold", 8), arguments(" power(", "mono", 8), arguments("…", "roman", 9), arguments(") = ", "mono", 8), arguments("…", "roman", 9), arguments(" ", "mono", 8), arguments("in", "mono_bold", 8), arguments(" power(2.5, 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(304.72, 51.6, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("power", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" × int ", "mono", 8), arguments("→", "math", 8), arguments(" ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments("]", "roman", 9)),
    derive-text(304.72, 33.6, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" = the types of the operators", "roman", 9)),
    derive-text(304.72, 15.6, arguments("where  ", "roman", 8, ink: "aside")),
  ),
  derive-row(4, 18,
    derive-text(183.34, 13, arguments("- - -", "roman", 9), arguments(" sugar, under what it stands for", "roman", 8, ink: "aside")),
  ),
  derive-row(10.5, 136.4, keep: true,
    derive-anchor(1),
    derive-text(0, 131.4, arguments("𝒟", "math", 9, piece: 1), arguments("1", "roman", 6.5, subscript: true, piece: 1), arguments(" =", "roman", 9)),
    derive-text(0, 113.4, arguments("line 2", "roman", 8, ink: "aside")),
    derive-text(25.68, 69.6, arguments("𝒟", "math", 9, piece: 2), arguments("2", "roman", 6.5, subscript: true, piece: 2), arguments(":", "roman", 9)),
    derive-text(42.47, 69.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n = 0", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(140.13, 55.3, 72.21, "solid"),
    derive-text(214.84, 57.8, arguments("________", "mono", 8, ink: "blank")),
    derive-text(140.13, 69.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1.", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(285.16, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("*.", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" × ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments(" ", "mono", 8), arguments("→", "math", 8), arguments(" ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(268.38, 31, arguments("𝒟", "math", 9, piece: 3), arguments("3", "roman", 6.5, subscript: true, piece: 3), arguments(":", "roman", 9)),
    derive-text(285.16, 31, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(268.38, 49, arguments("𝒟", "math", 9, piece: 4), arguments("4", "roman", 6.5, subscript: true, piece: 4), arguments(":", "roman", 9)),
    derive-text(285.16, 49, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(264.38, 55.3, 192.52, "solid"),
    derive-text(459.4, 57.8, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(266.73, 69.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base *. power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(25.68, 75.9, 428.85, "solid"),
    derive-text(457.04, 78.4, arguments("+-E", "roman", 8, ink: "rule")),
    derive-text(54.09, 90.2, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("case n = 0 of inl($u : unit) => 1. | inr($u : unit) => base *. ", "mono", 8), arguments("… : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(54.09, 96.5, 372.04, "dashed"),
    derive-text(428.63, 99, arguments("if", "roman", 8, ink: "rule")),
    derive-text(133.56, 110.8, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("if", "mono_bold", 8), arguments(" n = 0 ", "mono", 8), arguments("then", "mono_bold", 8), arguments(" 1. ", "mono", 8), arguments("else", "mono_bold", 8), arguments(" base *. ", "mono", 8), arguments("… : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(133.56, 117.1, 213.1, "solid"),
    derive-text(349.16, 119.6, arguments("FunDec", "roman", 8, ink: "rule")),
    derive-text(174.04, 131.4, arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n) = ", "mono", 8), arguments("… ", "roman", 9), arguments("⇒", "math", 9), arguments(" ", "roman", 9), arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true)),
    place(top + left, dx: 264.38pt, dy: 55.3pt, line(end: (0pt, -54pt), stroke: 0.6pt + derive-colours.hairline)),
  ),
  derive-row(4, 18,
    derive-text(25.68, 13, arguments("where  ", "roman", 8, ink: "aside")),
    derive-text(51.48, 13, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("0", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments("][", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8), arguments("][", "roman", 9), arguments("power", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" × int ", "mono", 8), arguments("→", "math", 8), arguments(" ", "mono", 8), arguments("_______", "mono", 8, ink: "blank"), arguments("]       ", "roman", 9), arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" = ", "roman", 9), arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("[", "roman", 9), arguments("$u", "mono", 8), arguments(" : ", "roman", 9), arguments("unit", "mono", 8), arguments("]", "roman", 9)),
  ),
  derive-row(10.5, 59.2,
    derive-anchor(2),
    derive-text(0, 54.2, arguments("𝒟", "math", 9, piece: 2), arguments("2", "roman", 6.5, subscript: true, piece: 2), arguments(" =", "roman", 9)),
    derive-text(25.68, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("=", "mono", 8), arguments(") = ", "roman", 9), arguments("int × int ", "mono", 8), arguments("→", "math", 8), arguments(" ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(165.07, 13, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("n", "mono", 8), arguments(") = ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(165.07, 19.3, 48.13, "solid"),
    derive-text(215.71, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(165.07, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(234.04, 19.3, 48.12, "solid"),
    derive-text(284.67, 21.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(234.04, 33.6, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("0", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(25.68, 39.9, 256.48, "solid"),
    derive-text(284.67, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(110.6, 54.2, arguments("Γ", "math", 9), arguments("1", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n = 0", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-anchor(3),
    derive-text(339.68, 54.2, arguments("𝒟", "math", 9, piece: 3), arguments("3", "roman", 6.5, subscript: true, piece: 3), arguments(" =", "roman", 9)),
    derive-text(365.37, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("base", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(365.37, 39.9, 81.85, "solid"),
    derive-text(449.72, 42.4, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(365.37, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
  derive-row(10.5, 79.8,
    derive-anchor(4),
    derive-text(0, 74.8, arguments("𝒟", "math", 9, piece: 4), arguments("4", "roman", 6.5, subscript: true, piece: 4), arguments(" =", "roman", 9)),
    derive-text(46.47, 36.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("power", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" × int ", "mono", 8), arguments("→", "math", 8), arguments(" ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(29.68, 54.2, arguments("𝒟", "math", 9, piece: 3), arguments("3", "roman", 6.5, subscript: true, piece: 3), arguments(":", "roman", 9)),
    derive-text(46.47, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("base", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-text(224.39, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("-", "mono", 8), arguments(") = ", "roman", 9), arguments("int × int ", "mono", 8), arguments("→", "math", 8), arguments(" int", "mono", 8)),
    derive-text(344.51, 13, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("n", "mono", 8), arguments(") = ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(344.51, 19.3, 48.13, "solid"),
    derive-text(395.15, 21.8, arguments("Id", "roman", 8, ink: "rule")),
    derive-text(344.51, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(413.48, 19.3, 48.12, "solid"),
    derive-text(464.11, 21.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(413.48, 33.6, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(224.39, 39.9, 237.22, "solid"),
    derive-text(464.11, 42.4, arguments("BinOp", "roman", 8, ink: "rule")),
    derive-text(309.3, 54.2, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("n - 1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(25.68, 60.5, 351.01, "solid"),
    derive-text(379.2, 63, arguments("App", "roman", 8, ink: "rule")),
    derive-text(126.55, 74.8, arguments("Γ", "math", 9), arguments("2", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(base, n - 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    place(top + left, dx: 25.68pt, dy: 60.5pt, line(end: (0pt, -36pt), stroke: 0.6pt + derive-colours.hairline)),
  ),
  derive-row(10.5, 41.2,
    derive-anchor(5),
    derive-text(0, 36.2, arguments("𝒟", "math", 9, piece: 5), arguments("5", "roman", 6.5, subscript: true, piece: 5), arguments(" =", "roman", 9)),
    derive-text(25.68, 15.6, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments("(", "roman", 9), arguments("power", "mono", 8), arguments(") = ", "roman", 9), arguments("_______", "mono", 8, ink: "blank"), arguments(" × int ", "mono", 8), arguments("→", "math", 8), arguments(" ", "mono", 8), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(203.6, 1.3, 77.02, "solid"),
    derive-text(283.13, 3.8, arguments("________", "mono", 8, ink: "blank")),
    derive-text(203.6, 15.6, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("2.5", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
    derive-bar(332.66, 1.3, 48.12, "solid"),
    derive-text(383.29, 3.8, arguments("int", "roman", 8, ink: "rule")),
    derive-text(332.66, 15.6, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("1", "mono", 8), arguments(" : ", "roman", 9), arguments("int", "mono", 8)),
    derive-bar(25.68, 21.9, 355.1, "solid"),
    derive-text(383.29, 24.4, arguments("App", "roman", 8, ink: "rule")),
    derive-text(140.64, 36.2, arguments("Γ", "math", 9), arguments("3", "roman", 6.5, subscript: true), arguments(" ", "roman", 9), arguments("⊢", "math", 9), arguments(" ", "roman", 9), arguments("power(2.5, 1)", "mono", 8), arguments(" : ", "roman", 9), arguments("_______", "mono", 8, ink: "blank")),
  ),
)
