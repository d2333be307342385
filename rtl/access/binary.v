
wire way_exists = WAYS == 2 ** WAY_BITS || way <= LAST_WAY;
wire [WAY_BITS-1:0] way_number = way;
