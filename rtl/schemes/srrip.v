{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/rrip.v" as rrip %}

{% block about %}
{{ rrip::about() }}
{% endblock %}

{% block sizes %}{{ rrip::sizes() }}{% endblock %}

{% block state_bits %}WAYS * RANK_BITS{% endblock %}

{% block choose %}{{ rrip::choose() }}{% endblock %}

{% block prepare %}
{% call rrip::prepare() %}
let demand_rank = 2'd1;
{%- endcall %}
{% endblock %}

{% block update %}
{{ rrip::update() }}
{% endblock %}

{% block functions %}
{{ rrip::functions() }}
{% endblock %}
