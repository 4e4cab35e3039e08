// Made by derive. It needs no package, and only the fonts that come with Typst.
#set document(title: {{ title }})
#set page(width: {{ page.width | round(2) }}pt, height: {{ page.height | round(2) }}pt, numbering: "1",
  margin: (x: {{ ((page.width - page.text_width) / 2) | round(2) }}pt, y: {{ ((page.height - page.text_height) / 2) | round(2) }}pt))
#set text(font: "New Computer Modern", size: 9pt)
{% include "typst/definitions.typ" %}
#{{ body }}
