"""The measurements that docs/web/claims.md sets beside the papers' claims."""

import argparse
import lzma
import random
import tempfile
import urllib.parse
from collections.abc import Iterator
from pathlib import Path

from runner import Row, objects, print_headings, print_row
from synthetic import SEED, record_log, site_log, video_log, write

NETWORK = "--bandwidth 100kB --latency 20ms"
BY_SIZE = (
    "lru,lfu,opt,s3-fifo,sieve,gds,size-lru,size-lfu,dual-stage,dual-stage-lru,"
    "rlru,rslru,hrlru,hrslru,fuzzy12,fuzzy24,gar"
)
EPA_CAPACITIES = "--capacity 512KiB,2MiB,8MiB,32MiB"


def percentages(rows: list[Row], policy: str, field: str) -> str:
    return " / ".join(
        f"{100 * row[field]:.1f}" for row in rows if row["policy"] == policy
    )


def hit_ratios(lrugen: Path, epa: Path, disk: Path, site: Path) -> None:
    by_subject = f"{BY_SIZE},lsr,lsr-h"
    policies = f"{by_subject},sacs"
    of_epa = objects(lrugen, epa, f"--policy {by_subject} {EPA_CAPACITIES}").rows
    of_disk = objects(
        lrugen, disk, f"--policy {BY_SIZE} --capacity 128MiB,256MiB,1GiB"
    ).rows
    of_site = objects(lrugen, site, f"--policy {policies} --capacity 1%,5%,20%").rows
    columns = {
        "EPA: hits": (of_epa, "hit_ratio"),
        "EPA: bytes": (of_epa, "byte_hit_ratio"),
        "disk: hits": (of_disk, "hit_ratio"),
        "site: hits": (of_site, "hit_ratio"),
    }
    print_headings(["policy", *columns])
    for policy in policies.split(","):
        cells = (percentages(rows, policy, field) for rows, field in columns.values())
        print_row([f"`{policy}`", *(cell or "-" for cell in cells)])


def variations(lrugen: Path, epa: Path) -> None:
    print_headings(["flags", "EPA: hits"])
    for policy, flags in [
        ("dual-stage-lru", "--victim-share 0"),
        ("dual-stage-lru", "--admission-entries 0"),
        ("lsr-h", "--subject-history 1000"),
        ("gar", "--population 80 --generations 0"),
    ]:
        rows = objects(lrugen, epa, f"--policy {policy} {flags} {EPA_CAPACITIES}").rows
        print_row([f"`{policy} {flags}`", percentages(rows, policy, "hit_ratio")])


def videos(lrugen: Path, trace: Path) -> None:
    policies = "lru,lfu,fir,gar-m"
    rows = objects(lrugen, trace, f"--policy {policies} --capacity 20%,50%,80%").rows
    print_headings(["policy", "videos: whole hits", "videos: bytes"])
    for policy in policies.split(","):
        cells = (
            percentages(rows, policy, it) for it in ["hit_ratio", "byte_hit_ratio"]
        )
        print_row([f"`{policy}`", *cells])


def miss_times(lrugen: Path, traces: dict[str, tuple[Path, str]]) -> None:
    thresholds = ["50%", "75%", "90%", "97%"]
    print_headings(["`tdif` against `lru`", *thresholds])
    for name, (trace, flags) in traces.items():
        cells = []
        for threshold in thresholds:
            pair = f"--policy lru,tdif --capacity 5%,20%,50% --threshold {threshold}"
            rows = objects(lrugen, trace, f"{pair} {flags}").rows
            seconds = [row["miss_time_s"] for row in rows]
            pairs = zip(seconds[::2], seconds[1::2], strict=True)
            cells.append(
                " / ".join(f"{100 * (tdif / lru - 1):+.1f}" for lru, tdif in pairs)
            )
        print_row([name, *cells])


def epa_records(epa: Path) -> Iterator[str]:
    """The TDIF study's experiment: each request comes over 1, 2 or 4 kbit/s."""
    chance = random.Random(SEED)
    yield "id,fetch_time\n"
    with lzma.open(epa, "rt", errors="replace") as log:
        for words in (line.split() for line in log):
            if words[-2:-1] == ["200"] and words[-1].isdigit():
                seconds = 8 * int(words[-1]) / chance.choice([1000, 2000, 4000])
                yield f"{urllib.parse.quote(words[3])},{seconds:.3f}\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrugen", type=Path, help="a release build")
    parser.add_argument("epa", type=Path, help="epa-http.txt.xz")
    parser.add_argument("disk", type=Path, help="cloudPhysicsIO.oracleGeneral.bin")
    arguments = parser.parse_args()
    lrugen, epa = arguments.lrugen, arguments.epa
    with tempfile.TemporaryDirectory() as folder:
        site = write(Path(folder, "site.log"), site_log(200_000))
        hit_ratios(lrugen, epa, arguments.disk, site)
        print()
        variations(lrugen, epa)
        print()
        videos(lrugen, write(Path(folder, "videos.csv"), video_log(20_000)))
        print()
        traces = {
            "EPA records": (write(Path(folder, "epa.csv"), epa_records(epa)), ""),
            "records": (write(Path(folder, "records.csv"), record_log(36_712)), ""),
            "EPA": (epa, NETWORK),
            "site": (site, NETWORK),
        }
        miss_times(lrugen, traces)


if __name__ == "__main__":
    main()
