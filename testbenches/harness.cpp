// Plays vectors.txt through one probe of a Verilated top, and prints what the probe observes.
// Usage: simulation PROBE SEED FIRST_TRACED_CYCLE LAST_CYCLE POWER_ON
// Registers start at zeros if POWER_ON is 0, at ones if it is 1, and at random values if it is 2.

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <memory>
#include <string>

#include "Vtop.h"
#include "verilated.h"
#if VM_TRACE
#include "verilated_vcd_c.h"
#endif

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "ports of any width are read as bytes");

namespace {

// Sets an observation apart from anything that the unit prints itself.
constexpr char MARK = '\001';
constexpr uint64_t HALF_PERIOD = 5;

struct Probe {
    uint8_t* clk;
    uint8_t* load;
    uint8_t* stimulus;
    const uint8_t* observed;
    size_t stimulus_digits;
    size_t observed_digits;
};

void drive(const Probe& probe, const std::string& vector) {
    for (size_t digit = 0; digit < probe.stimulus_digits; ++digit) {
        const char letter = vector[probe.stimulus_digits - 1 - digit];
        const int value = letter <= '9' ? letter - '0' : letter - 'a' + 10;
        uint8_t& byte = probe.stimulus[digit / 2];
        byte = digit % 2 ? byte | value << 4 : value;
    }
}

void print(const Probe& probe, std::string& line) {
    line.assign(probe.observed_digits + 2, MARK);
    for (size_t digit = 0; digit < probe.observed_digits; ++digit) {
        const int value = probe.observed[digit / 2] >> digit % 2 * 4 & 15;
        line[probe.observed_digits - digit] = "0123456789abcdef"[value];
    }
    line.back() = '\n';
    std::fwrite(line.data(), 1, line.size(), stdout);
}

}  // namespace

double sc_time_stamp() { return 0; }

int main(int argc, char** argv) {
    if (argc != 6) return EXIT_FAILURE;
    const uint64_t first_traced = std::strtoull(argv[3], nullptr, 10);
    const uint64_t last = std::strtoull(argv[4], nullptr, 10);

    VerilatedContext context;
    context.commandArgs(1, argv);
    context.threads(1);
    context.randReset(std::atoi(argv[5]));
    context.randSeed(std::atoi(argv[2]));
    context.traceEverOn(VM_TRACE);
    const auto top = std::make_unique<Vtop>(&context);

#define PROBE(index, stimulus_digits, observed_digits)                                           \
    {&top->clk_##index, &top->load_##index, reinterpret_cast<uint8_t*>(&top->stimulus_##index), \
     reinterpret_cast<const uint8_t*>(&top->observed_##index), stimulus_digits, observed_digits},
    const Probe probes[] = {
#include "probes.h"
    };
    const Probe& probe = probes[std::atoi(argv[1])];
    for (const Probe& each : probes) *each.clk = *each.load = 0;
    top->eval();

#if VM_TRACE
    VerilatedVcdC waveform;
    top->trace(&waveform, 99);
    waveform.open("waveform.vcd");
#endif
    std::ifstream vectors("vectors.txt");
    std::string vector, line;
    for (uint64_t cycle = 0; cycle <= last && std::getline(vectors, vector); ++cycle) {
        drive(probe, vector);
        for (const uint8_t level : {1, 0}) {
            *probe.clk = level && cycle > 0;
            *probe.load = level;
            top->eval();
#if VM_TRACE
            if (cycle >= first_traced) waveform.dump(context.time());
#endif
            context.timeInc(HALF_PERIOD);
        }
        if (context.gotFinish()) break;
        print(probe, line);
    }
    top->final();
}
