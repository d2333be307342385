#!/usr/bin/env python3
"""Compares the gates that `--scheme auto` expects with those that `synth` measures.

Usage: benchmarks/check_estimates.py LRUGEN [COUNT [SEED]]

It tries COUNT random shapes and mixes of options. It fails if an estimate is more
than 15% out and does not say what it leaves out.
"""

import json
import random
import re
import subprocess
import sys

OSU_018 = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib"
MARGIN = 0.15
# Ways x sets in flip-flops, so that no synthesis takes long.
MOST_LINES = 512

OPTIONS = [
    "--lock",
    "--empty-first",
    "--one-hot",
    "--decoupled",
    "--ports 2",
    "--ports 3",
    "--reset async-low",
    "--reset sync-low",
    "--empty-first --lazy-reset",
    "--masked-write",
    "--parameters",
    "--low-power",
    "--clock-gates",
    "--read-enable",
    "--language vhdl",
]


def some_flags(rng: random.Random) -> list[str]:
    ways = rng.choice([2, 3, 4, 4, 5, 6, 7, 8, 8, 10, 12, 16, 20, 32])
    sets = rng.choice([2, 4, 6, 8, 16, 24, 32, 64, 128])
    storages = [
        "",
        *[f"--sets {min(sets, MOST_LINES // ways)}"] * 3,
        f"--sets {rng.choice([16, 100, 256, 4096])} --storage ram",
        f"--sets {rng.choice([16, 100, 256, 4096])} --storage macro",
        "--storage none --target generic",
    ]
    goal = rng.choice(["balanced", "area", "speed"])
    options = rng.sample(OPTIONS, rng.randrange(5))
    line = f"--ways {ways} --optimize {goal} {rng.choice(storages)} {' '.join(options)}"
    return line.split()


def main(lrugen: str, count: str = "60", seed: str = "1") -> int:
    rng, tried, wrong = random.Random(int(seed)), 0, 0
    while tried < int(count):
        flags = some_flags(rng)
        command = [lrugen, "synth", "--scheme", "auto", *flags, "--json"]
        command += ["--liberty", OSU_018, "--no-timing"]
        ran = subprocess.run(command, capture_output=True, text=True, check=False)
        if ran.returncode == 2 and "auto chose" not in ran.stderr:
            continue  # The options do not go together.
        said = re.search(r"about (\d+) gates", ran.stderr)
        if ran.returncode or not said:
            sys.exit(ran.stderr)
        (row,) = json.loads(ran.stdout)
        error = int(said[1]) / row["gates"] - 1
        is_hedged = "leave out" in ran.stderr
        tried += 1
        wrong += abs(error) > MARGIN and not is_hedged
        figures = f"{error:+4.0%}{'*' if is_hedged else ' '} {row['gates']:6.0f}"
        print(figures, row["scheme"], *flags, flush=True)
    print(f"{wrong} of {tried} are wrong. Those with * say what they leave out.")
    return 1 if wrong else 0


if __name__ == "__main__":
    if not 2 <= len(sys.argv) <= 4:
        sys.exit(__doc__)
    sys.exit(main(*sys.argv[1:]))
