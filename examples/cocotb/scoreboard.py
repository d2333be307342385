"""Checks a generated unit against `lrugen.Model`, on every cycle of random traffic.

Run `python scoreboard.py icarus`, or `python scoreboard.py ghdl` for the unit in VHDL.
"""

import random
import sys
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, ReadOnly, RisingEdge
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

import lrugen

SCHEME, WAYS, SETS = "merge-tree", 6, 16
OPTIONS: dict[str, lrugen.Option] = {
    "sets": SETS,
    "storage": "ram",
    "empty_first": True,
    "lock": True,
    "name": "dcache_lru",
}
CYCLES = 2000


def some_ways(chance: float) -> int:
    return sum(1 << way for way in range(WAYS) if random.random() < chance)


@cocotb.test()
async def unit_follows_model(dut: Any) -> None:
    model = lrugen.Model(SCHEME, WAYS, **OPTIONS)
    dut.rst.value = 1
    Clock(dut.clk, 10, "ns").start(start_high=False)
    await RisingEdge(dut.clk)

    for cycle in range(CYCLES):
        await FallingEdge(dut.clk)
        inputs = {
            "rst": 0,
            "set_index": random.randrange(SETS),
            "touch": random.getrandbits(1),
            "hit": random.getrandbits(1),
            "way": random.randrange(WAYS),
            "empty": some_ways(0.02),
            "locked": some_ways(0.2),
        }
        for name, value in inputs.items():
            dut[name].value = value
        await ReadOnly()

        expected = model.step(**inputs)
        assert dut.ready.value == expected["ready"], f"cycle {cycle}"
        assert dut.no_victim.value == expected["no_victim"], f"cycle {cycle}"
        if expected["ready"] and not expected["no_victim"]:
            assert int(dut.victim.value) == expected["victim"], f"cycle {cycle}"


def simulate(simulator: str, unit: lrugen.Unit, folder: Path) -> bool:
    """Whether `unit` passes the test above."""
    folder.mkdir(parents=True, exist_ok=True)
    source = folder / unit.file_name
    source.write_text(unit.source)
    flags = ["--std=08"] if simulator == "ghdl" else []
    runner = get_runner(simulator)
    runner.build(
        sources=[source],
        hdl_toplevel=unit.name,
        build_dir=folder,
        build_args=flags,
        timescale=("1ns", "1ps"),
        always=True,
    )
    tests, failures = get_results(
        runner.test(Path(__file__).stem, unit.name, test_args=flags)
    )
    return tests > 0 and failures == 0


if __name__ == "__main__":
    simulator = sys.argv[1] if len(sys.argv) > 1 else "icarus"
    language = "vhdl" if simulator == "ghdl" else "verilog"
    unit = lrugen.Unit(SCHEME, WAYS, language=language, **OPTIONS)
    sys.exit(0 if simulate(simulator, unit, Path("sim_build", simulator)) else 1)
