
wire way_exists = |way;
wire [WAY_BITS-1:0] way_number = way_of_mask(way);
