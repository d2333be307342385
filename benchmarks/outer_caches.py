#!/usr/bin/env python3
"""Prints the tables of docs/outer-caches.md: each policy's demand misses in an L2, over LRU's.

It records common programs with Valgrind, which takes some minutes. With --traces they are kept.
"""

import argparse
import json
import random
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Row = dict[str, Any]

MEAN = "geometric mean"
SCHEMES = ["tree-plru", "srrip", "brrip", "drrip", "ship", "opt"]
BEHIND_L1 = ["--ways", "16", "--inner", "32KiB:8", "--warm-up", "20000"]
HINTED = ["--size", "128KiB", "--hints"]
VARIATIONS = {
    "no `--hints`": ["--size", "128KiB"],
    "`--index xor`": [*HINTED, "--index", "xor"],
    "64 KiB": ["--size", "64KiB", "--hints"],
    "256 KiB": ["--size", "256KiB", "--hints"],
    "512 KiB": ["--size", "512KiB", "--hints"],
}


@dataclass(frozen=True)
class Program:
    """A command that reads a text of so many lines on its standard input."""

    command: list[str]
    lines: int


COUNT_PAIRS = "{ for (i = 1; i < NF; i++) seen[$i $(i + 1)]++ }"
INDEX_WORDS = "push @{$at{$_}}, $. for split; END { print sort keys %at }"
PROGRAMS = {
    "bzip2": Program(["bzip2", "-c"], 3000),
    "gzip": Program(["gzip", "-c"], 6000),
    "zstd": Program(["zstd", "-c", "-7", "--single-thread", "--no-asyncio"], 12000),
    "sort": Program(["sort", "--parallel=1", "-S", "16M"], 25000),
    "tsort": Program(["tsort"], 6000),
    "mawk": Program(["mawk", COUNT_PAIRS], 8000),
    "perl": Program(["perl", "-ne", INDEX_WORDS], 2500),
    "diff": Program(["diff", "-", "other.txt"], 25000),
}


def text(lines: int) -> list[str]:
    """Lines of made-up words, with frequencies that fall off as a language's do."""
    draw = random.Random(1)
    letters = "etaoinshrdlucmfw"
    words = ["".join(draw.choices(letters, k=draw.randint(2, 9))) for _ in range(20000)]
    weights = [1 / rank for rank in range(1, len(words) + 1)]
    drawn = draw.choices(words, weights, k=6 * lines)
    # In order, each pair of words is an edge of a graph with no cycle, as tsort wants.
    return [" ".join(sorted(drawn[at : at + 6])) for at in range(0, len(drawn), 6)]


def record(name: str, trace: Path) -> None:
    print(f"recording {name}", file=sys.stderr)
    program, lines = PROGRAMS[name], text(PROGRAMS[name].lines)
    fixed = {"PATH": "/usr/bin:/bin", "LC_ALL": "C", "PERL_HASH_SEED": "1"}
    partial = trace.with_suffix(".part")
    with (
        tempfile.TemporaryDirectory() as folder,
        subprocess.Popen(["zstd", "-qfo", partial], stdin=subprocess.PIPE) as packer,
    ):
        assert packer.stdin is not None
        log = packer.stdin.fileno()
        Path(folder, "text.txt").write_text("\n".join(lines) + "\n")
        del lines[::50]
        Path(folder, "other.txt").write_text("\n".join(lines) + "\n")
        lackey = ["valgrind", "--tool=lackey", "--trace-mem=yes", f"--log-fd={log}"]
        with Path(folder, "text.txt").open() as source:
            done = subprocess.run(
                [*lackey, *program.command],
                stdin=source,
                stdout=subprocess.DEVNULL,
                cwd=folder,
                env=fixed,
                pass_fds=[log],
                check=False,
            )
    # diff ends with 1 when the files differ.
    if done.returncode != int(name == "diff") or packer.returncode:
        sys.exit(f"{name} could not be recorded")
    partial.rename(trace)


def replay(lrugen: str, traces: list[Path], flags: list[str]) -> dict[str, list[Row]]:
    """For each program and for the mean, the rows of `lru` and then of SCHEMES."""
    schemes = ["--scheme", ",".join(["lru", *SCHEMES])]
    command = [lrugen, "eval", *map(str, traces), *schemes, *BEHIND_L1, *flags]
    done = subprocess.run([*command, "--json"], capture_output=True, check=True)
    rows: dict[str, list[Row]] = {}
    for row in json.loads(done.stdout):
        rows.setdefault(Path(row["trace"]).stem, []).append(row)
    return rows


def print_table(headings: list[str], rows: list[list[str]]) -> None:
    print("|", " | ".join(headings), "|")
    print("|---|" + "---:|" * (len(headings) - 1))
    for cells in rows:
        print("|", " | ".join(cells), "|")
    print()


def ratios(rows: list[Row], field: str = "demand_vs_lru") -> list[str]:
    return [f"{row[field]:.2f}" for row in rows]


def print_tables(lrugen: str, traces: list[Path]) -> None:
    schemes = [f"`{scheme}`" for scheme in SCHEMES]
    usual = replay(lrugen, traces, HINTED)
    by_program = []
    for name, (lru, *others) in usual.items():
        counts = [f"{lru[field]:,}" for field in ("accesses", "demand_misses")]
        by_program.append(
            [name, *(["", ""] if name == MEAN else counts), *ratios(others)]
        )
    print_table(["Program", "L2 accesses", "LRU's misses", *schemes], by_program)

    means = [
        [change, *ratios(replay(lrugen, traces, flags)[MEAN][1:])]
        for change, flags in VARIATIONS.items()
    ]
    print_table(["With", *schemes], means)

    locked = replay(lrugen, traces, [*HINTED, "--clean-first"])
    srrip = 1 + SCHEMES.index("srrip")
    by_program = []
    for name, rows in locked.items():
        written = rows[srrip]["write_backs"] / usual[name][0]["write_backs"]
        misses = ratios([usual[name][srrip], rows[srrip]])
        by_program.append([name, *misses, "" if name == MEAN else f"{written:.2f}"])
    headings = ["Program", "`srrip`", "with `--clean-first`", "its write-backs"]
    print_table(headings, by_program)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lrugen", default="target/release/lrugen")
    parser.add_argument("--traces", type=Path, help="a folder to keep the traces in")
    args = parser.parse_args()
    for program in (args.lrugen, "valgrind", *PROGRAMS):
        if not shutil.which(program):
            parser.error(f"there is no {program}. Build or install it")

    with tempfile.TemporaryDirectory() as scratch:
        folder: Path = args.traces or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        traces = [folder / f"{name}.zst" for name in PROGRAMS]
        for trace in traces:
            if not trace.exists():
                record(trace.stem, trace)
        print_tables(args.lrugen, traces)


if __name__ == "__main__":
    main()
