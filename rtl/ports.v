// The state passes through the ports in turn, port 0 first.
generate
    for (p = 0; p < PORTS; p = p + 1) begin : port
        wire [STATE_BITS-1:0] given, passed_on;

        if (p == 0) begin : first_port
            assign given = current;
        end else begin : later_port
            assign given = port[p-1].passed_on;
        end

{{ update }}
    end
endgenerate

assign updated = port[PORTS-1].passed_on;
