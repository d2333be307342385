"""`lrugen.amaranth`, in Amaranth's simulator and in a design that Icarus runs."""

import subprocess
import sys
from pathlib import Path
from typing import Any

import pytest
from amaranth.back import rtlil
from amaranth.hdl import ClockDomain, Fragment, Module
from amaranth.sim import Simulator, SimulatorContext

from lrugen.amaranth import ReplacementUnit

BENCH = """
module bench;
  reg clk = 0, rst = 1;
  wire [1:0] victim;
  top dut (.clk(clk), .rst(rst), .touch(1'b1), .hit(1'b0), .way(2'd0), .victim(victim));
  initial repeat (6) begin
    #1 clk = 1;
    #1 {clk, rst} = 0;
    $write("%d", victim);
  end
endmodule
"""


@pytest.mark.parametrize(
    "options",
    [{}, {"reset": "async-low", "port_style": "lowrisc", "language": "systemverilog"}],
    ids=str,
)
def test_a_design_with_the_unit_runs_in_icarus(options: Any, tmp_path: Path) -> None:
    lru = ReplacementUnit("stack", 4, **options)
    files = {
        "top.il": rtlil.convert(lru),
        lru.unit.file_name: lru.unit.source,
        "bench.v": BENCH,
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    # Amaranth's own way to Verilog needs a newer Yosys than Debian's.
    steps = "yosys -q -o top.v top.il && iverilog -g2012 *v"
    subprocess.run(steps, shell=True, cwd=tmp_path, check=True)
    assert subprocess.check_output(["vvp", "a.out"], cwd=tmp_path) == b"012301"


def test_a_platform_is_given_the_source() -> None:
    class Platform(dict[str, str]):
        add_file = dict.__setitem__

    lru, platform = ReplacementUnit("fifo", 4, name="l1"), Platform()
    Fragment.get(lru, platform)
    assert platform == {"l1.v": lru.unit.source}


@pytest.mark.parametrize("reset", ["sync-high", "async-low"])
def test_the_model_stands_in_during_simulation(reset: str) -> None:
    design = Module()
    cache: Any = ClockDomain(async_reset=reset == "async-low")
    design.domains.cache = cache
    design.submodules.lru = lru = ReplacementUnit(
        "stack", 4, domain="cache", lock=True, one_hot=True, reset=reset
    )
    seen = []

    async def bench(context: SimulatorContext) -> None:
        context.set(lru.touch, 1)
        for _ in range(3):
            seen.append(context.get(lru.victim))
            await context.tick("cache")
        context.set(lru.locked, 0b1000)
        seen.append(context.get(lru.victim))
        context.set(lru.locked, 0)
        seen.append(context.get(lru.victim))
        context.set(cache.rst, 1)
        await context.tick("cache")
        seen.append(context.get(lru.victim))

    simulator = Simulator(design)
    simulator.add_clock(1e-6, domain="cache")
    lru.simulate_in(simulator)
    simulator.add_testbench(bench)
    simulator.run()
    assert seen == [1, 2, 4, 1, 8, 1]


@pytest.mark.parametrize(
    ("scheme", "options"),
    [
        ("ship", {"sets": 4, "storage": "macro", "hints": True, "read_enable": True}),
        ("tdif", {"sets": 4, "clock_gates": True, "port_style": "lowrisc"}),
        (
            "srrip",
            {"sets": 4, "storage": "ram", "decoupled": True, "read_enable": True},
        ),
        ("tree-plru", {"storage": "none", "masked_write": True, "empty_first": True}),
    ],
)
def test_every_kind_of_port_is_a_member(scheme: str, options: Any) -> None:
    design = Module()
    design.domains.sync = ClockDomain()
    design.submodules.lru = lru = ReplacementUnit(scheme, 4, **options)
    roles = {port.role for port in lru.unit.ports} - {"clk", "rst"}
    assert {name.rstrip("_") for name in lru.signature.members} == roles

    async def bench(context: SimulatorContext) -> None:
        for role in roles & {"lookup", "touch_lookup"}:
            context.set(getattr(lru, role), 1)
        await context.tick("sync").repeat(8)
        context.set(lru.touch, 1)
        await context.tick("sync")
        assert context.get(lru.next_state if "state" in roles else lru.victim) != 0

    simulator = Simulator(design)
    simulator.add_clock(1e-6)
    lru.simulate_in(simulator)
    simulator.add_testbench(bench)
    simulator.run()


def test_amaranth_is_optional() -> None:
    script = (
        "import sys; sys.modules['amaranth'] = None\n"
        "import lrugen; print(lrugen.Model('fifo', 2).victim()); import lrugen.amaranth"
    )
    words = [sys.executable, "-c", script]
    ran = subprocess.run(words, capture_output=True, text=True, check=False)
    assert ran.stdout == "0\n"
    assert "lrugen.amaranth needs Amaranth" in ran.stderr
