"""The measurements that docs/objects.md sets beside the papers' claims."""

import argparse
import tempfile
from pathlib import Path

from measure import Row, objects, print_headings, print_row
from synthetic import record_log, site_log, video_log, write

NETWORK = "--bandwidth 100kB --latency 20ms"
BY_SIZE = "lru,lfu,opt,size-lru,dual-stage,rlru,rslru,hrlru,hrslru,fuzzy12,fuzzy24,gar"


def percentages(rows: list[Row], policy: str, field: str) -> str:
    return " / ".join(
        f"{100 * row[field]:.1f}" for row in rows if row["policy"] == policy
    )


def hit_ratios(lrugen: Path, public: Path, site: Path) -> None:
    blocks = objects(
        lrugen, public, f"--policy {BY_SIZE} --capacity 128MiB,256MiB,1GiB"
    ).rows
    policies = f"{BY_SIZE},lsr,lsr-h,sacs"
    pages = objects(lrugen, site, f"--policy {policies} --capacity 1%,5%,20%").rows
    print_headings(
        ["policy", "public: hits", "public: bytes", "site: hits", "site: bytes"]
    )
    for policy in policies.split(","):
        fields = ["hit_ratio", "byte_hit_ratio"]
        cells = (
            percentages(rows, policy, it) for rows in (blocks, pages) for it in fields
        )
        print_row([f"`{policy}`", *(cell or "-" for cell in cells)])


def videos(lrugen: Path, trace: Path) -> None:
    policies = "lru,lfu,fir,gar-m"
    rows = objects(lrugen, trace, f"--policy {policies} --capacity 20%,50%,80%").rows
    print_headings(["policy", "videos: whole hits", "videos: bytes"])
    for policy in policies.split(","):
        cells = (
            percentages(rows, policy, it) for it in ["hit_ratio", "byte_hit_ratio"]
        )
        print_row([f"`{policy}`", *cells])


def miss_times(lrugen: Path, records: Path, site: Path) -> None:
    shares = ["1%", "5%", "20%", "50%", "80%"]
    print_headings(["`tdif` against `lru`", *shares])
    for name, trace, network in [("records", records, ""), ("site", site, NETWORK)]:
        flags = f"--policy lru,tdif --capacity {','.join(shares)} {network}"
        seconds = [row["miss_time_s"] for row in objects(lrugen, trace, flags).rows]
        pairs = zip(seconds[::2], seconds[1::2], strict=True)
        print_row(
            [f"{name}: miss time", *(f"{tdif / lru - 1:+.1%}" for lru, tdif in pairs)]
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrugen", type=Path, help="a release build")
    parser.add_argument(
        "public", type=Path, help="libCacheSim's cloudPhysicsIO.oracleGeneral.bin"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        site = write(Path(folder, "site.log"), site_log(200_000))
        hit_ratios(arguments.lrugen, arguments.public, site)
        print()
        videos(arguments.lrugen, write(Path(folder, "videos.csv"), video_log(20_000)))
        print()
        records = write(Path(folder, "records.csv"), record_log(36_712))
        miss_times(arguments.lrugen, records, site)


if __name__ == "__main__":
    main()
