// Made by derive, to #include where the text is at least {{ page.text_width | round | int }}pt wide.
{% include "typst/definitions.typ" %}
#{{ body }}
