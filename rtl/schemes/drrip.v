{% extends "rtl/scheme.v" %}
{% import "rtl/schemes/rrip.v" as rrip %}

{% block about %}
{{ rrip::about() }}

A few leading sets always give a demand fill rank 1, as SRRIP does, and as many nearly always give 0, as
BRRIP does. Their misses move a counter, and the other sets follow whichever kind misses less.
{% endblock %}

{% block sizes %}{{ rrip::sizes() }}{% endblock %}

{% block state_bits %}WAYS * RANK_BITS{% endblock %}

{% block constants %}
let RESET_STATE = {STATE_BITS{1'b0}};

{{ rrip::leaders() }}
{% endblock %}

{% block choose %}{{ rrip::choose() }}{% endblock %}

{% block prepare %}
{% call rrip::prepare() %}

// A miss in a leader counts against its kind, and the other sets follow the count's top bit.
wire leads_srrip = {% if w.has_sets %}is_leader_set(own_set, 1'b0){% else %}1'b0{% endif %};
wire leads_brrip = {% if w.has_sets %}is_leader_set(own_set, 1'b1){% else %}1'b0{% endif %};
wire is_bimodal = leads_brrip || (!leads_srrip && psel[9]);
wire [RANK_BITS-1:0] demand_rank = is_bimodal ? bimodal_rank : 2'd1;
wire psel_rises = demand_fill && leads_srrip && !(&psel);
wire psel_falls = demand_fill && leads_brrip && (|psel);
assign next_psel = psel_rises ? psel + 1'b1 : psel_falls ? psel - 1'b1 : psel;

{{ rrip::bimodal() }}
{%- endcall %}
{% endblock %}

{% block update %}
{{ rrip::update() }}
{% endblock %}

{% block functions %}
{{ rrip::functions() }}
{% endblock %}
