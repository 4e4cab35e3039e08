// Shows the trees that `derive handout DOCUMENT.typ` has put in derive-cache/. In the document, write:
//   #import "derive.typ": derive
//   #show: derive
{% include "typst/definitions.typ" %}
{% include "typst/questions.typ" %}
{% raw %}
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
{% endraw %}
