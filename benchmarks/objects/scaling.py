"""Each policy's CPU time and memory at ten times the trace and ten times the capacity.

It fails if the time grows as it would for a policy that scans the cache.
"""

import argparse
import tempfile
from pathlib import Path

from runner import Run, objects, print_headings, print_row
from synthetic import site_log, write

REQUESTS, CAPACITY, REPEATS = 50_000, 10 << 20, 2
MOST_FOR_TRACE, MOST_FOR_CAPACITY = 20, 3


def quickest(lrugen: Path, trace: Path, policy: str, capacity: int) -> Run:
    flags = f"--policy {policy} --capacity {capacity} --bandwidth 1MB"
    runs = (objects(lrugen, trace, flags) for _ in range(REPEATS))
    return min(runs, key=lambda run: run.cpu_seconds)


def scales(lrugen: Path, short: Path, long: Path, policy: str) -> bool:
    base = quickest(lrugen, short, policy, CAPACITY)
    longer = quickest(lrugen, long, policy, CAPACITY)
    larger = quickest(lrugen, long, policy, 10 * CAPACITY)
    cells = (
        f"{run.cpu_seconds:.2f} s, {run.peak_mib:.0f} MiB"
        for run in (base, longer, larger)
    )
    print_row([f"`{policy}`", *cells])
    return (
        longer.cpu_seconds < MOST_FOR_TRACE * base.cpu_seconds
        and larger.cpu_seconds < MOST_FOR_CAPACITY * longer.cpu_seconds
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrugen", type=Path, help="a release build")
    lrugen = parser.parse_args().lrugen
    with tempfile.TemporaryDirectory() as folder:
        short = write(Path(folder, "short.log"), site_log(REQUESTS))
        long = write(Path(folder, "long.log"), site_log(10 * REQUESTS))
        every_policy = objects(lrugen, short, "--capacity 100% --bandwidth 1MB").rows
        print_headings(["policy", "base", "10x trace", "10x trace and capacity"])
        policies = [row["policy"] for row in every_policy]
        slow = [
            policy for policy in policies if not scales(lrugen, short, long, policy)
        ]
    if slow:
        raise SystemExit(f"these do not scale: {', '.join(slow)}")


if __name__ == "__main__":
    main()
