    // For a module of someone else's. Its outputs are left free here, to be joined to its netlist.
    (* hierconn *) wire               \rules.asked , \rules.offered , \rules.by_scheme , \rules.fresh ;
    (* hierconn *) wire [W-1:0]       \rules.chosen ;
    (* hierconn *) wire [WAYS-1:0]    \rules.used , \rules.locked ;
    (* hierconn *) wire [WAYS*W-1:0]  \rules.order ;
    (* hierconn *) wire [PORTS-1:0]   \rules.logged ;
    (* hierconn *) wire [PORTS*W-1:0] \rules.logged_way ;
    wire               is_defined = \rules.defined ;
    wire               is_asked   = \rules.asked ;
    wire               is_offered = \rules.offered ;
    wire               fresh      = \rules.fresh ;
    wire [W-1:0]       chosen     = \rules.chosen ;
    wire [WAYS-1:0]    used       = \rules.used ;
    wire [WAYS*W-1:0]  order      = \rules.order ;
    wire [PORTS-1:0]   logged     = \rules.logged ;
    wire [PORTS*W-1:0] logged_way = \rules.logged_way ;

    // `idle_victim` is what the module would say if `touch`, `hit` and `way` were 0.
    wire [{{ claim.unit.way_port_bits() - 1 }}:0] idle_victim;
    wire victim_ignores_the_access = !is_offered || victim == idle_victim;
{%- if claim.rules.contains(&"victim_follows_its_tree") %}

    // A node may point either way until a way below it is touched.
    (* hierconn *) wire [2**W-1:0] \rules.scheme.state ;
    wire [W-1:0] leads_here;
    for (i = 0; i < W; i = i + 1) begin : tree_level
        wire [WAYS-1:0] half  = ~({WAYS{1'b1}} << (1 << i));
        wire [WAYS-1:0] own   = half << (chosen >> i << i);
        wire [WAYS-1:0] other = half << ((chosen >> i ^ 1) << i);
        assign leads_here[i] = \rules.scheme.state [{1'b1, chosen} >> i + 1] == chosen[i] ||
            ((own | other) & used) == 0 || (other & ~\rules.locked ) == 0;
    end
    wire victim_follows_its_tree = !\rules.by_scheme || &leads_here;
{%- endif %}
{%- if claim.unit.scheme().is_exact() %}

{% include "testbenches/formal/invariants/ranks.v" %}
{%- endif %}
