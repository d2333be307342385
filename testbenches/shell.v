// Sets the parameters of {{ module }}. Yosys's own commands for that take only some values.
module lrugen_shell;
    {{ module }} {% include "testbenches/overrides.v" %}theirs ();
endmodule
