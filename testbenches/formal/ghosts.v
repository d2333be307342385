// What the invariants are written in. None of it is trusted: each fact is proved with the rules.
//   kept     the watched set's state in the unit
//   order    the specification's list of true LRU
//   ruled    the state in the specification of an approximate scheme
//   used     the ways touched since reset
localparam FREE_RUNNING = {{ u8::from(unit.is_free_running()) }};
localparam [STATE_BITS-1:0] RESET_STATE = {{ unit.state_bits() }}'b{{ self.reset_state() }};

(* hierconn *) wire               \rules.selected , \rules.fresh , \rules.known ;
(* hierconn *) wire [WAYS*W-1:0]  \rules.order ;
(* hierconn *) wire [WAYS-1:0]    \rules.used ;
(* hierconn *) wire [PORTS-1:0]   \rules.aimed , \rules.logged ;
(* hierconn *) wire [PORTS*W-1:0] \rules.logged_way ;
wire               selected   = \rules.selected ;
wire               fresh      = \rules.fresh ;
wire [WAYS*W-1:0]  order      = \rules.order ;
wire [WAYS-1:0]    used       = \rules.used ;
wire [PORTS-1:0]   aimed      = \rules.aimed ;
wire [PORTS-1:0]   logged     = \rules.logged ;
wire [PORTS*W-1:0] logged_way = \rules.logged_way ;
{%- if let Some(bits) = self.ruled_bits() %}

(* hierconn *) wire [{{ bits }}-1:0] \rules.scheme.state ;
wire [{{ bits }}-1:0] ruled = \rules.scheme.state ;
{%- endif %}

{% include "testbenches/formal/storage.v" %}

{% if unit.ways() > 1 && !unit.scheme().other_parts().is_empty() -%}
{% include "testbenches/formal/parts.v" %}
{%- else -%}
localparam PART_FACTS = 1;
wire part_facts = 1;
{%- endif %}

{% if invariant.needs_ranks -%}
{% include "testbenches/formal/invariants/ranks.v" %}
{%- else -%}
localparam RANK_FACTS = 1;
wire rank_facts = 1;
{%- endif %}

{{ invariant.facts }}
{%- if !invariant.has_lemmas %}
localparam LEMMAS = 1;
wire lemmas = 1;
{%- endif %}
