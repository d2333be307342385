#!/usr/bin/env python3
"""Prints how many more misses skewed-matrix and phase have than true LRU as --columns falls.

The traces are the example's, and those of three common programs, recorded here with Valgrind.
"""

import argparse
import json
import random
import shutil
import subprocess
import tempfile
from pathlib import Path

EXAMPLE = Path(__file__).resolve().parent.parent / "examples/traces/kernels.trace.xz"
PROGRAMS = {
    "gzip": ["gzip", "-c"],
    "sort": ["sort", "--parallel=1"],
    "perl": ["perl", "-ne", "$count{$_}++ for split"],
}
WAYS = 32
COLUMNS = [32, 16, 8, 4, 2]
SCHEMES = ["skewed-matrix", "phase"]
OTHERS = ["tree-plru", "fifo", "random"]


def write_text(path: Path) -> None:
    """Made-up words, with frequencies that fall off as a language's do."""
    draw = random.Random(1)
    words = [
        "".join(draw.choices("etaoinshrdlucmfw", k=draw.randint(2, 9)))
        for _ in range(4000)
    ]
    weights = [1 / rank for rank in range(1, len(words) + 1)]
    path.write_text(
        "".join(" ".join(draw.choices(words, weights, k=6)) + "\n" for _ in range(300))
    )


def record(name: str, text: Path) -> Path:
    trace = text.with_name(f"{name}.trace")
    lackey = ["valgrind", "--tool=lackey", "--trace-mem=yes", f"--log-file={trace}"]
    fixed = {
        "PATH": "/usr/local/bin:/usr/bin:/bin",
        "LC_ALL": "C",
        "PERL_HASH_SEED": "1",
    }
    subprocess.run(
        [*lackey, *PROGRAMS[name], str(text)],
        env=fixed,
        stdout=subprocess.DEVNULL,
        check=True,
    )
    return trace


def measure(lrugen: str, trace: Path) -> dict[str, str]:
    """One column of the table, by row heading."""
    cache = ["--size", "8KiB", "--line", "64", "--ways", str(WAYS)]
    schemes = [
        "--scheme",
        ",".join(["lru", *SCHEMES, *OTHERS]),
        "--columns",
        ",".join(map(str, COLUMNS)),
    ]
    done = subprocess.run(
        [lrugen, "eval", str(trace), *cache, *schemes, "--json"],
        capture_output=True,
        check=True,
    )
    lru, *rows = json.loads(done.stdout)
    cells = {
        "accesses": f"{lru['accesses']:,}",
        "LRU misses": f"{lru['misses']:,}",
    }
    for row in rows:
        setting = f", {row['columns']} columns" if "columns" in row else ""
        cells[f"`{row['scheme']}`{setting}"] = f"{row['percent_over_lru']:+.1f}%"
    return cells


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lrugen", default="target/release/lrugen")
    lrugen = parser.parse_args().lrugen
    for program in (lrugen, "valgrind", *PROGRAMS):
        if not shutil.which(program):
            parser.error(f"there is no {program}. Build or install it")

    table = {"kernels": measure(lrugen, EXAMPLE)}
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "words.txt")
        write_text(text)
        for name in PROGRAMS:
            trace = record(name, text)
            table[name] = measure(lrugen, trace)
            trace.unlink()
    print(f"| {WAYS} ways |", " | ".join(table), "|")
    print("|---|" + "---:|" * len(table))
    for heading in table["kernels"]:
        print(
            f"| {heading} |",
            " | ".join(cells[heading] for cells in table.values()),
            "|",
        )


if __name__ == "__main__":
    main()
