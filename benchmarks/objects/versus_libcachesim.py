"""Times `lru` against libcachesim (pip install libcachesim==0.3.5) on the same files.

It fails if the two disagree on the misses of `lru`, `s3-fifo` or `sieve`, or if lrugen
takes more CPU time.
"""

import argparse
import importlib
import struct
import tempfile
import time
from pathlib import Path
from random import Random

from runner import objects, print_headings, print_row
from synthetic import SEED, Zipf

REQUESTS, OBJECTS, REPEATS = 3_000_000, 1_000_000, 5
CAPACITIES = {"oracleGeneral": 1 << 30, "csv": 1 << 30, "txt": 100_000}
CLASSES = {"lru": "LRU", "s3-fifo": "S3FIFO", "sieve": "Sieve"}


def write_traces(folder: Path) -> None:
    popularity = Zipf(OBJECTS, Random(SEED))
    with (
        (folder / "trace.oracleGeneral").open("wb") as oracle,
        (folder / "trace.csv").open("w") as csv,
        (folder / "trace.txt").open("w") as txt,
    ):
        csv.write("time,id,size\n")
        for now in range(REQUESTS):
            number = (popularity.draw() + 1) * 2_654_435_761 % 2**32
            size = 512 + number % 20_000
            oracle.write(struct.pack("<IQIq", now, number, size, -1))
            csv.write(f"{now},{number},{size}\n")
            txt.write(f"{number}\n")


def run_libcachesim(trace: Path, kind: str, policy: str) -> tuple[float, float]:
    """CPU seconds, without starting Python or importing the package, and the miss ratio."""
    package = importlib.import_module("libcachesim")
    layout = package.ReaderInitParam()
    layout.obj_id_is_num = layout.obj_id_is_num_set = True
    if kind == "csv":
        layout.has_header = layout.has_header_set = True
        layout.delimiter = ","
        layout.time_field, layout.obj_id_field, layout.obj_size_field = 1, 2, 3
    trace_type = {
        "oracleGeneral": package.TraceType.ORACLE_GENERAL_TRACE,
        "csv": package.TraceType.CSV_TRACE,
        "txt": package.TraceType.PLAIN_TXT_TRACE,
    }[kind]
    start = time.process_time()
    reader = package.TraceReader(str(trace), trace_type, layout)
    cache = getattr(package, CLASSES[policy])(CAPACITIES[kind])
    miss_ratio, _ = cache.process_trace(reader)
    return time.process_time() - start, miss_ratio


def agreeing_times(
    lrugen: Path, trace: Path, kind: str, policy: str
) -> tuple[float, float]:
    run = objects(lrugen, trace, f"--policy {policy} --capacity {CAPACITIES[kind]}")
    seconds, miss_ratio = run_libcachesim(trace, kind, policy)
    if round(miss_ratio * REQUESTS) != run.rows[0]["misses"]:
        raise SystemExit(f"{kind}: libcachesim has {miss_ratio}, against {run.rows[0]}")
    return run.cpu_seconds, seconds


def compare(lrugen: Path, trace: Path, kind: str) -> bool:
    for policy in ["s3-fifo", "sieve"]:
        agreeing_times(lrugen, trace, kind, policy)
    times = [agreeing_times(lrugen, trace, kind, "lru") for _ in range(REPEATS)]
    ours, theirs = zip(*times, strict=True)
    ratio: float = min(theirs) / min(ours)
    print_row([kind, f"{min(ours):.2f} s", f"{min(theirs):.2f} s", f"{ratio:.1f}x"])
    return ratio >= 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrugen", type=Path, help="a release build")
    lrugen = parser.parse_args().lrugen
    with tempfile.TemporaryDirectory() as name:
        write_traces(Path(name))
        print_headings(["format", "lrugen", "libcachesim", "speed-up"])
        faster = [
            compare(lrugen, Path(name, f"trace.{kind}"), kind) for kind in CAPACITIES
        ]
    if not all(faster):
        raise SystemExit("lrugen is slower than libcachesim")


if __name__ == "__main__":
    main()
