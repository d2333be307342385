#!/usr/bin/env python3
"""Measures the exact schemes at several shapes, and compares `--scheme auto` with the best of them.

Usage: benchmarks/check_auto.py LRUGEN ['--ways 6 --sets 32' ...]

It prints a Markdown table, and fails if a choice is more than a tie behind.
"""

import json
import subprocess
import sys
from typing import NamedTuple

# `counter`, `linked-list` and `square-matrix` are larger and slower than one of these at any size.
SCHEMES = "triangular,stack,systolic,lookahead,merge-tree,packed"
TIE = 1.05
GATES_PER_RAM_BIT = 1.5
LUTS_PER_RAM_BLOCK = 240

# All but the last three are missing from the table that `auto` ranks from.
SHAPES = [
    "--ways 18",
    "--ways 20",
    "--ways 6 --one-hot --empty-first",
    "--ways 12 --sets 2",
    "--ways 5 --sets 16",
    "--ways 8 --sets 16",
    "--ways 4 --sets 32",
    "--ways 6 --sets 32",
    "--ways 7 --sets 512 --storage ram",
    "--ways 6 --target xilinx",
    "--ways 12 --target ecp5",
    "--ways 10 --target ice40",
    "--ways 12 --target ice40",
    "--ways 8 --sets 64 --target generic",
]


class Cost(NamedTuple):
    area: float
    period_ns: float | None

    def score(self, goal: str) -> float:
        if goal == "area" or self.period_ns is None:
            return self.area
        return self.period_ns * (self.area if goal == "balanced" else 1)


def measure(lrugen: str, shape: str) -> dict[str, Cost]:
    words = f"benchmark --with-miss --json --scheme {SCHEMES} {shape}".split()
    costs = {}
    for row in json.loads(subprocess.check_output([lrugen, *words])):
        if row["gates"] is None:
            area = (
                row.get("cells", row["luts"]) + row["ram_blocks"] * LUTS_PER_RAM_BLOCK
            )
        else:
            area = row["gates"] + row.get("ram_bits", 0) * GATES_PER_RAM_BIT
        costs[row["scheme"]] = Cost(area, row["period_ns"])
    return costs


def choice(lrugen: str, shape: str, goal: str) -> str:
    words = f"--scheme auto --optimize {goal} {shape} --manifest".split()
    manifest = subprocess.check_output([lrugen, *words], stderr=subprocess.DEVNULL)
    return str(json.loads(manifest)[0]["scheme"])


def main(lrugen: str, shapes: list[str]) -> bool:
    print("| shape | `balanced` | `area` | `speed` |\n|---|---|---|---|")
    worst = 1.0
    for shape in shapes:
        costs = measure(lrugen, shape)
        cells = []
        for goal in ("balanced", "area", "speed"):
            chosen = choice(lrugen, shape, goal)
            if goal != "area" and costs[chosen].period_ns is None:
                cells.append("not timed")
                continue
            ratio = costs[chosen].score(goal) / min(
                cost.score(goal) for cost in costs.values()
            )
            worst = max(worst, ratio)
            cells.append(f"`{chosen}` {ratio:.2f}")
        print(f"| `{shape}` | {' | '.join(cells)} |", flush=True)
    return worst <= TIE


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    if not main(sys.argv[1], sys.argv[2:] or SHAPES):
        sys.exit("some choice is more than a tie behind the best")
