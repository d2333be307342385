#!/usr/bin/env python3
"""Times `lrugen eval` on a din file against pycachesim on the same addresses already in memory.

Then times the common approximate schemes against `lru`, and compares peak memory on that trace and
on ten times as much. Exits with 1 if a target is missed.
Needs `pip install pycachesim` and GNU time.
"""

import argparse
import gzip
import itertools
import json
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import cachesim  # type: ignore[import-untyped, import-not-found, unused-ignore]

CACHE_BYTES = 128 * 1024
LINE_BYTES = 32
MEMORY_GROWTH_ALLOWED = 1.25
SHARE_OF_PYCACHESIM = 0.6
APPROXIMATE_SCHEMES = ("tree-plru", "bit-plru", "fifo", "random", "srrip")
APPROXIMATE_SLOWDOWN_ALLOWED = 1.3
STUDY = ["--inner", "16KiB:4", "--hints", "--warm-up", "1000"]


@dataclass(frozen=True)
class Run:
    misses: int
    cpu_s: float
    elapsed_s: float


def synthetic_lines(length: int) -> list[str]:
    """Runs of fetches, a stack, a stream and a skewed heap."""
    draw = random.Random(1)
    lines = []
    pc, stream = 0x400000, 0x20000000
    for _ in range(length):
        choice = draw.random()
        if choice < 0.6:
            jumps = choice < 0.06
            pc = 0x400000 + 4 * int(draw.random() ** 3 * 0x4000) if jumps else pc + 4
            address = pc
        elif choice < 0.75:
            address = 0x7FFF0000 + 8 * draw.randrange(256)
        elif choice < 0.85:
            stream += 8
            address = stream
        else:
            address = 0x10000000 + 8 * int(draw.random() ** 6 * 0x20000)
        label = 2 if choice < 0.6 else int(draw.random() < 0.3)
        lines.append(f"{label} {address:x}")
    return lines


def repeated_lines(trace: Path, length: int) -> list[str]:
    content = trace.read_bytes()
    text = (gzip.decompress(content) if trace.suffix == ".gz" else content).decode()
    return list(itertools.islice(itertools.cycle(text.splitlines()), length))


def eval_command(lrugen: str, trace: str, scheme: str, ways: str) -> list[str]:
    cache = ["--size", str(CACHE_BYTES), "--line", str(LINE_BYTES), "--ways", ways]
    return [lrugen, "eval", trace, "--scheme", scheme, *cache, "--unified", "--json"]


def children_cpu_s() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_lrugen(command: list[str]) -> Run:
    cpu, start = children_cpu_s(), time.perf_counter()
    done = subprocess.run(command, capture_output=True, check=True)
    elapsed = time.perf_counter() - start
    return Run(json.loads(done.stdout)[0]["misses"], children_cpu_s() - cpu, elapsed)


def run_pycachesim(addresses: list[int], ways: int) -> Run:
    """Its fastest path: one call into its C code, with every access as a load."""
    cache = cachesim.Cache(
        "L1", CACHE_BYTES // LINE_BYTES // ways, ways, LINE_BYTES, "LRU"
    )
    memory = cachesim.MainMemory()
    memory.load_to(cache)
    memory.store_from(cache)
    simulator = cachesim.CacheSimulator(cache, memory)
    cpu, start = time.process_time(), time.perf_counter()
    simulator.load(addresses)
    return Run(cache.MISS_count, time.process_time() - cpu, time.perf_counter() - start)


def compare_speed(
    lrugen: str, trace: Path, addresses: list[int], ways: int, runs: int
) -> bool:
    command = eval_command(lrugen, str(trace), "lru", str(ways))
    pairs = [
        (run_lrugen(command), run_pycachesim(addresses, ways)) for _ in range(runs)
    ]
    if any(ours.misses != theirs.misses for ours, theirs in pairs):
        sys.exit(f"the miss counts differ: {pairs[0]}")
    cpu = [min(pair[side].cpu_s for pair in pairs) for side in (0, 1)]
    elapsed = [min(pair[side].elapsed_s for pair in pairs) for side in (0, 1)]
    print(f"{ways} ways, {pairs[0][0].misses} misses from both")
    for name, (ours_s, theirs_s) in (("CPU", cpu), ("elapsed", elapsed)):
        print(
            f"  {name}: lrugen {ours_s:.3f} s, pycachesim {theirs_s:.3f} s, ratio {ours_s / theirs_s:.2f}"
        )
    return elapsed[0] <= SHARE_OF_PYCACHESIM * elapsed[1]


def compare_schemes(lrugen: str, trace: Path, ways: int, runs: int) -> bool:
    schemes = ("lru", *APPROXIMATE_SCHEMES)
    commands = [eval_command(lrugen, str(trace), it, str(ways)) for it in schemes]
    rounds = [[run_lrugen(command) for command in commands] for _ in range(runs)]
    cpu = [min(runs[at].cpu_s for runs in rounds) for at in range(len(schemes))]
    print(f"{ways} ways, CPU time over that of lru ({cpu[0]:.3f} s)")
    for scheme, seconds in zip(APPROXIMATE_SCHEMES, cpu[1:], strict=True):
        print(f"  {scheme}: {seconds / cpu[0]:.2f}")
    return max(cpu) <= APPROXIMATE_SLOWDOWN_ALLOWED * cpu[0]


def peak_mib(lrugen: str, trace: Path, scheme: str, copies: int) -> float:
    """Through GNU time, because a direct child's peak would start at this process's own."""
    report = trace.with_suffix(".peak")
    command = [
        "time",
        "-f",
        "%M",
        "-o",
        str(report),
        *eval_command(lrugen, "-", scheme, "8,32"),
        *(STUDY if "ship" in scheme else []),
    ]
    with subprocess.Popen(
        ["cat", *[str(trace)] * copies], stdout=subprocess.PIPE
    ) as cat:
        subprocess.run(command, stdin=cat.stdout, capture_output=True, check=True)
    return int(report.read_text()) / 1024


def compare_memory(lrugen: str, trace: Path, scheme: str) -> float:
    once, tenfold = (peak_mib(lrugen, trace, scheme, copies) for copies in (1, 10))
    print(
        f"peak memory, {scheme}: {once:.1f} MiB, and {tenfold:.1f} MiB on ten times the trace"
    )
    return tenfold / once


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lrugen", default="target/release/lrugen")
    parser.add_argument(
        "--trace", type=Path, help="a din file to repeat, in place of a synthetic one"
    )
    parser.add_argument("--lines", type=int, default=10_000_000)
    parser.add_argument("--runs", type=int, default=7, help="the best of these counts")
    args = parser.parse_args()
    for program, mend in (
        (args.lrugen, "cargo build --release"),
        ("time", "apt install time"),
    ):
        if not shutil.which(program):
            parser.error(f"there is no {program}. Run `{mend}`")

    lines = (
        repeated_lines(args.trace, args.lines)
        if args.trace
        else synthetic_lines(args.lines)
    )
    addresses = [int(line.split()[1], 16) for line in lines]
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "mixed.din")
        with trace.open("w") as file:
            file.writelines(f"{line}\n" for line in lines)
        met = [
            compare_speed(args.lrugen, trace, addresses, ways, args.runs)
            for ways in (8, 32)
        ]
        met.append(compare_schemes(args.lrugen, trace, 16, args.runs))
        for schemes in ("lru,tree-plru", "lru,drrip,ship"):
            growth = compare_memory(args.lrugen, trace, schemes)
            met.append(growth <= MEMORY_GROWTH_ALLOWED)
        compare_memory(args.lrugen, trace, "opt")
    print("every target is met" if all(met) else "a target is missed")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
