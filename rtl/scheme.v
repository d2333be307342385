{# What a scheme's template gives. It sees its `Wiring` as `w`, and is right at every WAYS from 2. #}

{# The constants that `state_bits` needs. They, and `reset`, must also elaborate at one way. #}
{% block sizes %}{% endblock %}

{# The width of the state, as an expression. #}
{% block state_bits %}{% endblock %}

{# RESET_STATE unless that is zero, and INVERTED if the joints fold the reset that way. #}
{% block reset %}{% endblock %}

{# The other constants, and the functions. #}
{% block declare %}{% endblock %}

{# From `current` to the wire that the joints' `Choice` names. #}
{% block choose %}{% endblock %}

{# From `w.state` and one access to `w.next`. #}
{% block update %}{% endblock %}
