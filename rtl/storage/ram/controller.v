{#- Reads a set a cycle early, forwards what is not yet in the RAM, and clears it after reset. #}
{%- import "rtl/terms.v" as terms %}
wire [STATE_BITS-1:0] state_d;  // the touched set's next state
reg [SET_BITS-1:0] set_q;  // this cycle's set

{% if u.unit.is_lazy() %}{% include "rtl/storage/ram/lazy.v" %}{% else %}{% include "rtl/storage/ram/clearing.v" %}{% endif %}

wire set_exists = {{ terms::is_set("set_q") }};
wire live = is_ready && set_exists;
wire is_blank = !live || fresh;
wire [SET_BITS-1:0] touched_set = set_q;
wire takes = !is_ready || (set_exists && touching);
wire must_write = !is_ready || forced;

begin
let asks = touch_lookup;
let given_set = touch_set;
let own_set = set_q;
let read_data = touch_data;
{% include "rtl/storage/ram/reader.v" %}
end

{% if u.options.decoupled -%}
wire [STATE_BITS-1:0] before_touch = fetched;

// A second read finds the state of the set that `victim` is for.
reg [SET_BITS-1:0] asked_set_q;
wire asked_live = is_ready && {{ terms::is_set("asked_set_q") }};
wire [STATE_BITS-1:0] set_state = asked_fetched;

always @(posedge clk) asked_set_q <= asked_next_set;

begin
let asks = lookup;
let given_set = set_index;
let own_set = asked_set_q;
let is_blank = !asked_live;
let read_data = asked_data;
begin : asked
{% include "rtl/storage/ram/reader.v" %}
end
end
{%- else -%}
wire [STATE_BITS-1:0] set_state = fetched;
wire [STATE_BITS-1:0] before_touch = set_state;
{%- endif %}

{% include "rtl/storage/write.v" %}

{% if u.is_in_macro(part) %}{% include "rtl/storage/ram/macro.v" %}{% else %}{% include "rtl/storage/ram/array.v" %}{% endif %}
