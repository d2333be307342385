#!/usr/bin/env python3
"""Prints the figures that `--scheme auto` chooses from.

Usage: benchmarks/measure_schemes.py LRUGEN > measured.csv, then move it to src/measure/auto/.
"""

import json
import subprocess
import sys

LIBERTY = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib"
# A scheme is measured until it has fallen far behind; `auto` extrapolates from there.
SIZES = {
    "triangular": "2,3,4,6,8,12,16,32",
    "stack": "2,3,4,6,8,12,16,32,64",
    "lookahead": "2,4,6,8,12,16,32,64",
    "systolic": "2,4,8,16,32,64",
    "packed": "2,4,8,16,32",
    "counter": "2,4,8,16",
    "linked-list": "2,8,16",
    "square-matrix": "2,4,8,16",
}
LOCKABLE = ("triangular", "stack", "counter", "square-matrix")
USES = {
    "hits": ["benchmark"],
    "misses": ["benchmark", "--with-miss"],
    "logic": ["synth", "--liberty", LIBERTY, "--storage", "none"],
    "lock": ["synth", "--liberty", LIBERTY, "--lock"],
}


def main(lrugen: str) -> None:
    print("use,scheme,ways,gates,period_ns")
    for use, command in USES.items():
        for scheme in LOCKABLE if use == "lock" else SIZES:
            ways = "2,4,8,16" if use == "lock" else SIZES[scheme]
            words = [lrugen, *command, "--scheme", scheme, "--ways", ways, "--json"]
            for row in json.loads(subprocess.check_output(words)):
                figures = (
                    use,
                    scheme,
                    row["ways"],
                    round(row["gates"]),
                    row["period_ns"],
                )
                print(*figures, sep=",", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
