// Written by `derive package`, which replaces it unless you change it: 33BE4311A24E0551E8B4185E2ABB52BE
// Shows the trees that `derive handout DOCUMENT.typ` has put in derive-cache/. In the document, write:
//   #import "derive.typ": derive
//   #show: derive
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
// In a numbered list, the words before a tree stay on its page.
#let derive-keep-questions(body) = {
  let is-tree(part) = part.func() == raw and part.at("lang", default: none) == "derive" or part == metadata("derive")
  show enum.item: item => {
    let parts = item.body.at("children", default: ())
    let first = parts.position(is-tree)
    if first in (none, 0) or parts.first().func() == block { return item }
    let kept = block(sticky: true, parts.slice(0, first).join()) + parts.slice(first).join()
    enum.item(item.at("number", default: auto), kept)
  }
  body
}
#let derive-index = json("derive-cache/typst.json")

#let derive-placeholder(source, state) = {
  derive-warn("the block `" + source.split("\n").first() + "` " + state + "; run `derive handout` on the document")
  align(center, rect(stroke: 0.4pt + text.fill, text(size: 0.8em)[derive: #state]))
}

// The trees of a block were fitted to a range of places, widest first. The first that fits is shown.
#let derive-block(source, key) = context {
  let name = if derive-index.format == 1 { derive-index.blocks.at(source, default: none) }
  if name == none { return derive-placeholder(source, "has no tree yet") }
  let entry = json("derive-cache/" + name + ".json")
  let has-changed((path, old)) = bytes(old) != bytes(array(read(path, encoding: none)).filter(byte => byte != 13))
  if entry.reads.pairs().any(has-changed) { return derive-placeholder(source, "is out of date") }
  let variants = if key and entry.key != () { entry.key } else { entry.variants }
  let size = variants.first().size
  set text(size: size / 0.9 * 1pt) if size != none
  layout(room => {
    let factor = text.size.pt() / 10
    let narrow = variants.filter(variant => variant.width * factor <= room.width.pt() + 0.1)
    let low = narrow.filter(variant => variant.height * factor <= 0.8 * room.height.pt())
    let variant = (low + narrow.sorted(key: variant => variant.height) + (variants.last(),)).first()
    // A tree numbers its names from 1, and these counters make them unique in the document.
    let counted = (piece: counter("derive-piece").get().first(), name: counter("derive-name").get().first())
    let derive-count(kind, rank) = str(counted.at(kind) + rank)
    eval(variant.rows, scope: (
      derive-rows: derive-rows, derive-row: derive-row, derive-text: derive-text, derive-bar: derive-bar,
      derive-anchor: derive-anchor, derive-colours: derive-colours, derive-count: derive-count,
    ))
    counter("derive-piece").update(count => count + variant.pieces)
    counter("derive-name").update(count => count + variant.names)
  })
}

// With `key: true`, every exercise is filled in.
#let derive(key: false, body) = {
  // Raw text is smaller than the text around it, and trees are not.
  show raw.where(lang: "derive"): set text(size: 1.25em)
  show raw.where(lang: "derive"): it => derive-block(it.text, key)
  derive-keep-questions(body)
}
