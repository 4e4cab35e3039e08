<?xml version="1.0" encoding="UTF-8"?>
{% set totals %}tests="{{ tests | length }}" failures="{{ tests | selectattr("problem", "eq", "failure") | list | length }}" errors="{{ tests | selectattr("problem", "eq", "error") | list | length }}"{% endset %}
<testsuites {{ totals }}>
  <testsuite name="derive" {{ totals }}>
{% for test in tests %}
    <testcase classname="{{ test.student }}" name="{{ test.name }}">
{% if test.problem %}
      <{{ test.problem }} type="{{ test.verdict }}" message="{{ test.message }}">{{ test.report }}</{{ test.problem }}>
{% endif %}
    </testcase>
{% endfor %}
  </testsuite>
</testsuites>
