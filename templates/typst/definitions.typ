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
