{%- import "rtl/terms.v" as terms %}

begin
let address = set_index;
begin : read
{% include "rtl/storage/flops/read.v" %}
end
end

wire set_exists = {{ terms::is_set("set_index") }};
wire is_forwarded = is_late && may_write && write_set == set_index;

// The set that `victim` is for, with any update that is not yet stored.
wire [STATE_BITS-1:0] set_state = fresh || !set_exists ? RESET_STATE : is_forwarded ? state_d : read_word;  // what the victim is chosen from
{% include "rtl/functions/any_of_eight.v" %}
