generate
    if (WAYS == 1) begin : one_way
{{ one_way }}
    end else begin : many_ways
{{ many_ways }}
    end
endgenerate
