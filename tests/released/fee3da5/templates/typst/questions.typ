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
