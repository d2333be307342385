"""The CPU time and memory of each planner at 1, 10, 50 and 500 times its example.

It fails if ten times the input takes over 25 times as long.
"""

import argparse
import tempfile
from pathlib import Path

import web_inputs
from runner import print_headings, print_row, web
from synthetic import write

SCALES = [1, 10, 50, 500]
MOST_FOR_TENFOLD = 25
NODES, BOOKINGS = 12, 8


def write_inputs(folder: Path, scale: int) -> None:
    web_inputs.write_site(folder, scale)
    web_inputs.write_videos(folder, scale)
    write(folder / "edges.txt", web_inputs.edges(NODES * scale))
    write(folder / "small.txt", web_inputs.edges(NODES))
    write(folder / "thousand.txt", web_inputs.edges(1000))
    bookings = web_inputs.bookings(BOOKINGS * scale, web_inputs.PAGES * scale)
    write(folder / "bookings.csv", bookings)


def commands(folder: Path, scale: int) -> dict[str, str]:
    log, updates = folder / "requests.csv", folder / "updates.csv"
    titles = " ".join(map(str, sorted((folder / "titles").iterdir())))
    kilobytes = f"{300 * scale}kB"
    return {
        "place": f"{folder / 'edges.txt'} --origin n0,n1,n2 --budget 1TB",
        "mesh": f"{folder / 'small.txt'} --origin n0 --budget {kilobytes} --log {log} -j1",
        "stage": f"{titles} --fps 25 --rate 600k --log {folder / 'plays.csv'} --capacity {kilobytes}",
        "invalidate": f"{updates} --objects {2 * web_inputs.PAGES * scale} --reads {log}",
        "reserve": f"{folder / 'bookings.csv'} --reservable {100 * scale}kB --log {log} --capacity {kilobytes} --floor 25% -j1",
        "prefetch": f"{log} --capacity {kilobytes} --link {256 * scale}kbit --rtt 500ms --updates {updates} --edges 4 -j1",
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrugen", type=Path, help="a release build")
    lrugen = parser.parse_args().lrugen
    costs: dict[str, list[tuple[float, float]]] = {}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for scale in SCALES:
            write_inputs(folder, scale)
            for command, words in commands(folder, scale).items():
                run = web(lrugen, f"{command} {words}")
                costs.setdefault(command, []).append((run.cpu_seconds, run.peak_mib))
        origins = ",".join(f"n{node}" for node in range(0, 1000, 10))
        thousand = web(
            lrugen, f"place {folder / 'thousand.txt'} --origin {origins} --budget 1TB"
        )
    print_headings(["command", *(f"{scale}x" for scale in SCALES)])
    for command, row in costs.items():
        print_row(
            [f"`{command}`", *(f"{time:.3f} s, {peak:.0f} MiB" for time, peak in row)]
        )
    print(f"\nplace on 1,000 nodes with 100 origins: {thousand.cpu_seconds:.3f} s")
    slow = [
        it for it, row in costs.items() if row[-1][0] > MOST_FOR_TENFOLD * row[-2][0]
    ]
    if slow:
        raise SystemExit(f"these do not scale: {', '.join(slow)}")


if __name__ == "__main__":
    main()
