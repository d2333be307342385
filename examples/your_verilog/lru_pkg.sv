package lru_pkg;
  typedef logic [7:0] age_t;
  typedef struct packed {
    logic used;
    age_t age;
  } entry_t;

  function automatic int index_bits(int ways);
    return ways > 1 ? $clog2(ways) : 1;
  endfunction
endpackage
