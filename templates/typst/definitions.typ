// Change these colours to restyle the trees. The rest places what derive has measured, in points.
#let derive-colours = (
{% for name in colours %}
  {{ name }}: rgb("#{{ colours[name] }}"),
{% endfor %}
  comment: rgb("#{{ colours.aside }}"), culprit: rgb("#{{ colours.bad }}"),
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
