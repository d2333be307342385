{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/rrip.v" as rrip %}

{% block about %}
{{ rrip::about() }}

A demand fill gets rank 0, but for one in 32, so that a loop larger than the cache keeps a part.
{% endblock %}

{% block sizes %}{{ rrip::sizes() }}{% endblock %}

{% block state_bits %}WAYS * RANK_BITS{% endblock %}

{% block choose %}{{ rrip::choose() }}{% endblock %}

{% block prepare %}
{% call rrip::prepare() %}
let is_bimodal = 1'b1;
let demand_rank = bimodal_rank;

{{ rrip::bimodal() }}
{%- endcall %}
{% endblock %}

{% block update %}
{{ rrip::update() }}
{% endblock %}

{% block functions %}
{{ rrip::functions() }}
{% endblock %}
