  derive-row({{ gap }}, {{ height }},{{ " keep: true," if keep else "" }}
{% for mark in marks %}
{% if mark.kind == "bar" %}
    derive-bar({{ mark.x }}, {{ mark.y }}, {{ mark.width }}, "{{ mark.stroke }}"),
{% elif mark.kind == "anchor" %}
    derive-anchor({{ mark.piece }}),
{% else %}
    derive-text({{ mark.x }}, {{ mark.y }}
{%- for run in mark.runs %}, arguments({{ run.text }}, "{{ run.font }}", {{ run.size }}
{%- if run.ink not in ["word", "variable", "code", "keyword", "strong"] %}, ink: "{{ run.ink }}"{% endif %}
{%- if run.subscript %}, subscript: true{% endif %}
{%- if run.piece %}, piece: {{ run.piece }}{% endif %})
{%- endfor %}),
{% endif %}
{% endfor %}
{% for line in uprights %}
    place(top + left, dx: {{ line.x }}pt, dy: {{ line.y }}pt, line(end: (0pt, -{{ line.height }}pt), stroke: 0.6pt + derive-colours.hairline)),
{% endfor %}
  ),
