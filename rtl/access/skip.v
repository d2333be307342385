begin
let state = unforwarded;
{{ u.logic.newest }}
end

// Most hits are on the set's newest way, and change nothing, so they go no further.
{%- if u.unit.writes_late() %}
// The stored state comes last, so it has one gate to pass.
wire repeats_pending = hit && !fresh && is_pending && way_number == (late_touched ? late_way : LAST_WAY);
wire hits_stored = hit && !fresh && !is_pending;
assign is_news = (touched && !repeats_pending) && !(is_newest && hits_stored);
{%- else %}
assign is_news = touched && !(hit && is_newest && !fresh);
{%- endif %}
