{# What a scheme's template gives. It sees its `Wiring` as `w`, and is right at every WAYS from 2. #}

{# For the header, as comments: the method, and a picture of the state with an example. #}
{% block about %}{% endblock %}

{# The constants that `state_bits` needs. They, and `constants`, must also elaborate at one way. #}
{% block sizes %}{% endblock %}

{# The width of the state, as an expression. #}
{% block state_bits %}{% endblock %}

{# RESET_STATE, INVERTED if the joints fold the reset that way, and the functions of integers. #}
{% block constants %}
let RESET_STATE = {STATE_BITS{1'b0}};
{% endblock %}

{# From `state` to the wire that the joints' `Choice` names. #}
{% block choose %}{% endblock %}

{# Optional. From `state` and `way_number` to `is_newest`: a hit on that way would change nothing,
   as a second hit in a row must not. #}
{% block newest %}{% endblock %}

{# Optional. What must be done in the cycle of the access even if the update is late: from `state`
   and the ports to `prepared`, which the update then has as its `state`. If it is late, this `state`
   is the reset state if `is_blank`, else `state_d` if `is_pending`, else `kept_state` if
   `is_kept`, else `read_state`. #}
{% block prepare %}{% endblock %}

{# From `state` and one access to `next_state`; likewise for each other part that the joints name.
   `rtl/access/` has what it may read. #}
{% block update %}{% endblock %}

{# The other functions. #}
{% block functions %}{% endblock %}
