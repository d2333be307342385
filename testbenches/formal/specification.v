{% include "testbenches/formal/lru_spec.v" %}
{% if let Some(rule) = rule %}
{% include "testbenches/formal/scheme_spec.v" %}
{% endif %}
{% include "testbenches/formal/lru_rules.v" %}
