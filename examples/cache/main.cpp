// Clocks cache_bench until it is done.

#include <cstdio>

#include "Vcache_bench.h"

int main() {
    // Registers and RAMs start at seeded random values, as they would in silicon.
    Verilated::randReset(2);
    Verilated::randSeed(1);

    Vcache_bench bench;
    do {
        bench.clk = 0;
        bench.eval();
        bench.clk = 1;
        bench.eval();
    } while (!bench.done);
    bench.final();

    std::puts(bench.passed ? "PASSED" : "FAILED");
    return bench.passed ? 0 : 1;
}
