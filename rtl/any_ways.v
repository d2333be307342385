{#- These cross from the scheme's logic to the storage. #}
wire is_news;  // the access may change its set
{%- if u.prepares_early() %}
wire [STATE_BITS-1:0] prepared;
{%- endif %}

if (WAYS == 1) begin : one_way
{% include "rtl/one_way.v" %}
end else begin : many_ways
{{ many_ways }}
end
