#!/usr/bin/env python3
"""Prints the table that `--scheme auto --optimize energy` ranks from.

Usage: benchmarks/measure_energy.py LRUGEN LIBERTY > energy.csv, then move it to src/measure/auto/.
The table in the source is from sky130_fd_sc_hd__tt_025C_1v80.lib.
"""

import json
import subprocess
import sys

# By the number of sets. A scheme is measured until it has fallen far behind.
WAYS = {
    1: dict.fromkeys(("merge-tree", "stack", "triangular"), "2..8,12,16,32"),
    8: dict.fromkeys(("merge-tree", "stack"), "2..8,16,32") | {"triangular": "2..4,8"},
    64: dict.fromkeys(("merge-tree", "stack"), "2..8,16") | {"triangular": "2..4,8"},
}


def main(lrugen: str, liberty: str) -> None:
    print("sets,scheme,ways,state_bits,energy_pj")
    for sets, schemes in WAYS.items():
        for scheme, ways in schemes.items():
            unit = f"--scheme {scheme} --ways {ways} --low-power".split()
            unit += ["--sets", str(sets)] if sets > 1 else []
            command = [lrugen, "synth", "--liberty", liberty, "--power", "--json"]
            for row in json.loads(subprocess.check_output([*command, *unit])):
                figures = (row["ways"], row["state_bits"], row["energy_pj"])
                print(sets, scheme, *figures, sep=",", flush=True)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(sys.argv[1], sys.argv[2])
