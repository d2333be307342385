begin
let state = unforwarded;
{{ u.logic.newest }}
end

// Most hits are on the set's newest way, and change nothing, so they go no further.
{%- if u.unit.writes_late() %}
wire repeats = is_pending ? way_number == (late_touched ? late_way : LAST_WAY) : is_newest;
{%- else %}
wire repeats = is_newest;
{%- endif %}
assign is_news = touched && !(hit && repeats && !fresh);
