#!/usr/bin/env python3
"""Prints the table that `--scheme auto` ranks from. It takes about 20 minutes of CPU time.

Usage: benchmarks/measure_schemes.py LRUGEN > measured.csv, then move it to src/measure/auto/.
"""

import json
import subprocess
import sys
from typing import NamedTuple


class Setup(NamedTuple):
    name: str
    sets: int
    flags: str
    # A scheme is measured until it has fallen far behind, and `auto` extrapolates from there.
    ways: dict[str, str]


PIPELINES = ("systolic", "lookahead")
RAM = "--sets 256 --storage ram"

# The mapper's noise often decides between single sets, so each small size is measured.
ONE_SET = {
    "triangular": "2..16,32",
    "stack": "2..16,24,32,64",
    "merge-tree": "2..6,8,12,16,32",
    "packed": "2,3,4,8,16",
} | dict.fromkeys(PIPELINES, "2,4..16,24,32,64")
FEW_SETS = {
    "triangular": "2,3,4,6,8,16",
    "stack": "2,4,6,8,12,16,32",
    "merge-tree": "2,3,4,6,8,12,16,32",
    "packed": "2,3,4,8,16",
} | dict.fromkeys(PIPELINES, "4,8,16,32")
MANY_SETS = {
    "triangular": "2,3,4,6,8",
    "stack": "4,8,16",
    "merge-tree": "2,3,4,6,8,16",
    "packed": "4,8",
} | dict.fromkeys(PIPELINES, "4,8,16")
LOCKABLE = {"triangular": "2,3,4,8,16", "stack": "3,4,8,16", "merge-tree": "3,4,8,16"}
EVERY = LOCKABLE | dict.fromkeys(PIPELINES, "4,8,16") | {"packed": "4,8"}
CELL_SETUPS = [
    Setup("flops", 1, "", ONE_SET),
    Setup("flops", 4, "--sets 4", EVERY),
    Setup("flops", 8, "--sets 8", FEW_SETS),
    Setup("flops", 64, "--sets 64", MANY_SETS),
    Setup("ram", 256, RAM, FEW_SETS),
    Setup("none", 1, "--storage none", FEW_SETS),
    Setup("one-hot", 1, "--one-hot", EVERY),
    Setup("lock", 1, "--lock", LOCKABLE),
    Setup("empty-first", 1, "--empty-first", EVERY),
    Setup("two-ports", 1, "--ports 2", EVERY),
]

FPGA_SETS = LOCKABLE | {"triangular": "2,3,4,8", "lookahead": "4,16"}
FPGA_ONE_SET = (
    FPGA_SETS | dict.fromkeys(PIPELINES, "4,8,16,32") | {"stack": "3,4,8,16,32"}
)
FPGA_SETUPS = [
    Setup("flops", 1, "", FPGA_ONE_SET),
    Setup("flops", 8, "--sets 8", FPGA_SETS),
    Setup("ram", 256, RAM, FPGA_SETS),
]
ICE40_ONE_SET = dict.fromkeys(PIPELINES, "4..16,32") | {
    "triangular": "2..8",
    "stack": "3..8,16,32",
    "merge-tree": "3..8,16",
}
ICE40_SETUPS = [Setup("flops", 1, "", ICE40_ONE_SET), *FPGA_SETUPS[1:]]

# Each target's setups, and the field that is its area.
TARGETS = {
    "generic": (CELL_SETUPS, "gates"),
    "ice40": (ICE40_SETUPS, "cells"),
    "ecp5": (FPGA_SETUPS, "luts"),
    "xilinx": (FPGA_SETUPS, "luts"),
}


def main(lrugen: str) -> None:
    print("target,setup,sets,scheme,ways,state_bits,area,period_ns")
    for target, (setups, area) in TARGETS.items():
        for setup in setups:
            for scheme, ways in setup.ways.items():
                unit = (
                    f"--scheme {scheme} --ways {ways} --target {target} {setup.flags}"
                )
                command = [lrugen, "benchmark", "--with-miss", "--json", *unit.split()]
                for row in json.loads(subprocess.check_output(command)):
                    figures = (row["state_bits"], row[area], row["period_ns"] or "")
                    key = (target, setup.name, setup.sets, scheme, row["ways"])
                    print(*key, *figures, sep=",", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
