"""The measurements that the pages on `lrugen web` set beside the papers' claims."""

import argparse
import itertools
import lzma
import random
import statistics
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import web_inputs
from runner import Row, print_headings, print_row, web
from synthetic import SEED, write

# The EPA's log runs from 23:53:25 on day 29 for one day.
EPA_START, DAY = 29 * 86_400 + 86_005, 86_400
MEAN_SIZES = [2, 8, 30]
# The objects, and those that a client holds, in the thesis's figures 6.15 to 6.20.
SWEEPS = [(400, 4), (800, 8), (4000, 40), (200, 6), (1000, 30), (100, 10)]
CACHEBONE_LINK = "--link 1.5Mbit --rtt 500ms"
CACHEBONE_BASELINE_HITS = 0.1057


@dataclass(frozen=True)
class Bench:
    lrugen: Path
    inputs: Path
    scratch: Path

    def rows(self, words: str) -> list[Row]:
        return web(self.lrugen, words).rows

    @property
    def epa(self) -> str:
        return str(self.inputs / "epa-http.txt.xz")

    def epa_urls(self) -> list[str]:
        """Every URL that was served whole, in the order of first requests."""
        with lzma.open(self.inputs / "epa-http.txt.xz", "rt", errors="replace") as log:
            lines = (line.split() for line in log)
            served = (
                it[3] for it in lines if it[2:3] == ['"GET'] and it[5:6] == ["200"]
            )
            return [url for url in dict.fromkeys(served) if not set(url) & set(',"')]


def percent(ratio: float) -> str:
    return f"{100 * ratio:.1f}"


def mesh_cases(bench: Bench, flags: str) -> list[list[Row]]:
    """The four placements' rows in each case, with equal shares second.

    Each row also gets `mean_size`, the budget of a cache under equal shares.
    """
    chance, cases = random.Random(SEED), []
    for name, nodes in [("Abilene", 11), ("Geant2012", 37)]:
        topology = bench.inputs / f"{name}.gml"
        labels = [
            line.split('"')[1]
            for line in topology.read_text().splitlines()
            if line.strip().startswith("label")
        ]
        for origins in [1, 1, 2, 2, 3, 3]:
            roles = f"--origin '{','.join(chance.sample(labels, origins))}' {flags}"
            caches = (nodes - origins) * (2 if flags else 1)
            budgets = ",".join(str(caches * mean) for mean in MEAN_SIZES)
            for rate in [21.6, 36]:
                load = f"--budget {budgets} --request-rate {rate}"
                rows = bench.rows(f"mesh {topology} {roles} {load}")
                rows = [{**row, "mean_size": row["budget"] // caches} for row in rows]
                cases += [rows[at : at + 4] for at in range(0, len(rows), 4)]
    return cases


def print_gains(name: str, cases: list[list[Row]]) -> None:
    gains = ([100 * case[at]["gain"] for case in cases] for at in [0, 2, 3])
    cells = (
        f"{statistics.median(it):.0f} ({min(it):.0f} to {max(it):.0f})" for it in gains
    )
    print_row([name, str(len(cases)), *cells])


def mesh(bench: Bench) -> None:
    print_headings(["cases", "count", "`paths`", "`degree`", "`betweenness`"])
    cases = mesh_cases(bench, "--leaf-caches")
    print_gains("all", cases)
    for band, low, high in [
        ("below 0.7", 0, 0.7),
        ("0.7 to 1", 0.7, 1),
        ("above 1", 1, 99),
    ]:
        own = [case for case in cases if low < case[1]["busiest_link_load"] <= high]
        print_gains(f"highest load {band}", own)
    for size in MEAN_SIZES:
        own = [case for case in cases if case[0]["mean_size"] == size]
        print_gains(f"{size} objects a cache", own)
    alone = mesh_cases(bench, "--leaf-caches --scheme d4 --no-join")
    for scheme in ["harvest", "d4"]:
        print_gains(f"`{scheme}`", [it for it in cases if it[0]["scheme"] == scheme])
    print_gains("`d4 --no-join`", alone)
    print_gains("all, without `--leaf-caches`", mesh_cases(bench, ""))
    print()
    geant = f"{bench.inputs / 'Geant2012.gml'} --origin UK --log {bench.epa}"
    print_headings(
        ["origin links", "scheme", "`paths`", "`equal`", "`degree`", "`betweenness`"]
    )
    for speed, scheme in itertools.product(["80kB", "8kB"], ["harvest", "d4"]):
        flags = f"--budget 20MB --origin-link {speed} --scheme {scheme}"
        times = (
            f"{row['mean_time_s']:.3f}" for row in bench.rows(f"mesh {geant} {flags}")
        )
        print_row([f"{speed}/s", f"`{scheme}`", *times])


def stage(bench: Bench) -> None:
    film = bench.inputs / "bigbuckbunny.frames.csv"
    rows = bench.rows(f"stage {film} --fps 25 --rate 400k,800k,1200k,2400k")
    print_headings(
        ["kbit/s", "`cc` stores", "`oc` stores", "no bound", "`cc` uses", "`oc` uses"]
    )
    for cc, oc in zip(rows[::2], rows[1::2], strict=True):
        stored = [
            cc["rate"] // 1000,
            cc["stored_bytes"],
            oc["stored_bytes"],
            oc["least_bytes"],
        ]
        print_row(
            [*map(str, stored), *(f"{percent(it['utilisation'])}%" for it in (cc, oc))]
        )
    print()
    titles = (web_inputs.frames(1500, seed) for seed in range(40))
    files = " ".join(
        map(str, web_inputs.write_titles(bench.scratch / "titles", titles))
    )
    # A title lasts a minute, so three plays are under way at a time.
    ids = itertools.islice(web_inputs.plays(20_000, 40), 1, None)
    timed = (f"{20 * at},{title}" for at, title in enumerate(ids))
    plays = write(bench.scratch / "plays.csv", itertools.chain(["time,id\n"], timed))
    flags = f"--fps 25 --rate 600k --log {plays} --capacity 10MB,30MB,60MB --lock"
    rows = bench.rows(f"stage {files} {flags}")
    print_headings(["policy", "`cc`: hits", "`cc`: bytes", "`oc`: hits", "`oc`: bytes"])
    for policy in ["fir", "fir-locking", "lru", "lfu"]:
        own = [row for row in rows if row["policy"] == policy]
        cells = (
            " / ".join(
                percent(row[field]) for row in own if row["algorithm"] == algorithm
            )
            for algorithm in ["cc", "oc"]
            for field in ["hit_ratio", "byte_hit_ratio"]
        )
        print_row([f"`{policy}`", *cells])


def invalidate(bench: Bench) -> None:
    changes = web_inputs.updates(5000, bench.epa_urls(), EPA_START, EPA_START + DAY)
    updates = write(bench.scratch / "updates.csv", changes)
    print_headings(
        ["cache", "scheme", "hits", "needless drops", "Mbit sent", "Mbit examined"]
    )
    for cache in ["10", "100", "100 --by-query"]:
        flags = f"--objects 8192 --cache {cache} --reads {bench.epa}"
        for row in bench.rows(f"invalidate {updates} {flags}"):
            bits = (f"{row[it] / 1e6:.2f}" for it in ["bits_sent", "bits_examined"])
            counts = [
                f"{percent(row['hit_ratio'])}%",
                str(row["needless_drops"]),
                *bits,
            ]
            print_row([cache, f"`{row['scheme']}`", *counts])
    print()
    print_headings(
        [
            "figure",
            "objects",
            "cached",
            "switch takes counts",
            "bits by sequences",
            "bits by counts",
        ]
    )
    for figure, (objects, cached) in enumerate(SWEEPS, 15):
        rows = bench.rows(f"invalidate --objects {objects} --cache {cached} --sweep")
        chosen = sum(row["worst_counts"] <= row["worst_sequences"] for row in rows)
        spans = (
            f"{rows[0][it]} to {rows[-1][it]}" for it in ["bit_sequences", "bit_counts"]
        )
        print_row(
            [
                f"6.{figure}",
                str(objects),
                str(cached),
                f"{chosen} of {len(rows)}",
                *spans,
            ]
        )


def reserve(bench: Bench) -> None:
    whole_day = f"0,resv,site,1,{EPA_START},{EPA_START + DAY}\n"
    bookings = write(bench.scratch / "bookings.csv", iter([whole_day]))
    print_headings(["capacity", "admit at 1", "at 2", "at 3"])
    for megabytes in [1, 5, 50]:
        cells = []
        for admit in [1, 2, 3]:
            flags = f"--reservable 0 --capacity {megabytes}MB --admit {admit}"
            row = bench.rows(f"reserve {bookings} --log {bench.epa} {flags}")[0]
            share = row["most_reservable_bytes"] / (megabytes * 1e6)
            cells.append(f"{share:.0%} (from {percent(row['hit_ratio'])}%)")
        print_row([f"{megabytes} MB", *cells])
    print()
    print_headings(
        ["log", "capacity", "hits without", "hits with", "prefetches", "used"]
    )
    logs = [("EPA", bench.epa), ("Apache", str(bench.inputs / "apache_logs.xz"))]
    for (name, log), capacity in itertools.product(logs, ["100kB", "1MB"]):
        flags = f"reserve {bookings} --log {log} --reservable 0 --capacity {capacity} --curve"
        plain, mobile = bench.rows(flags)[0], bench.rows(f"{flags} --learn 10")[0]
        hits = (f"{percent(row['hit_ratio'])}%" for row in (plain, mobile))
        print_row(
            [
                name,
                capacity,
                *hits,
                str(mobile["prefetches"]),
                str(mobile["used_prefetches"]),
            ]
        )


def papers_capacity(bench: Bench, log: str) -> int:
    """The whole kB at which the baseline's hit ratio is nearest to the paper's."""
    sizes = ",".join(f"{size}kB" for size in range(5, 61))
    rows = bench.rows(
        f"prefetch {log} --capacity {sizes} {CACHEBONE_LINK} --mode check-on-hit"
    )
    nearest = min(rows, key=lambda row: abs(row["hit_ratio"] - CACHEBONE_BASELINE_HITS))
    return int(nearest["capacity_bytes"])


def prefetch(bench: Bench) -> None:
    print_headings(
        [
            "log",
            "edges",
            "mode",
            "hits",
            "byte hits",
            "mean wait",
            "wait at a hit",
            "link MB",
            "stale hits",
        ]
    )
    for name, log in [
        ("EPA", bench.epa),
        ("Apache", str(bench.inputs / "apache_logs.xz")),
    ]:
        small = papers_capacity(bench, log)
        for edges, flags in [
            (
                f"1 of {small // 1000} kB",
                f"--capacity {small} --mode lru,check-on-hit,cachebone",
            ),
            ("4 of 5%", "--capacity 5% --edges 4"),
        ]:
            for row in bench.rows(f"prefetch {log} {flags} {CACHEBONE_LINK}"):
                hits = (
                    f"{percent(row[it])}%" for it in ["hit_ratio", "byte_hit_ratio"]
                )
                waits = (
                    f"{row[it]:.2f} s" for it in ["mean_wait_s", "mean_hit_wait_s"]
                )
                rest = [f"{row['link_bytes'] / 1e6:.0f}", str(row["stale_hits"])]
                print_row([name, edges, f"`{row['mode']}`", *hits, *waits, *rest])


def main() -> None:
    studies: dict[str, Callable[[Bench], None]] = {
        study.__name__: study for study in [mesh, stage, invalidate, reserve, prefetch]
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrugen", type=Path, help="a release build")
    parser.add_argument(
        "inputs", type=Path, help="the files that docs/web/claims.md lists"
    )
    parser.add_argument("study", choices=studies)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        studies[arguments.study](
            Bench(arguments.lrugen, arguments.inputs, Path(folder))
        )


if __name__ == "__main__":
    main()
