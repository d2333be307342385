"""Seeded synthetic inputs for `lrugen web`. None is a record of real traffic.

Run it to write the examples again:  python3 web_inputs.py examples/web
"""

import random
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from synthetic import SEED, Zipf, write

SECONDS = 3 * 86_400
# At scale 1: a page and its image are two objects.
PAGES, CLIENTS, REQUESTS, UPDATES = 128, 24, 2_000, 150
TITLES, FRAMES, PLAYS = 6, 120, 200


def urls(page: int) -> list[str]:
    return [f"/p{page}.html", f"/p{page}.png"]


def visit(
    chance: random.Random, entries: Zipf, start: float
) -> Iterator[tuple[float, str]]:
    """Enter at a popular page, then follow one of two links from each."""
    page, now = entries.draw(), start
    while True:
        yield from zip((now, now + 2), urls(page), strict=True)
        if chance.random() < 0.3:
            return
        page = (7 * page + chance.choice([1, 1, 1, 2])) % entries.count
        now += chance.randint(5, 25)


def requests(count: int, pages: int, clients: int) -> Iterator[str]:
    """CSV of visits over three days. Sizes are log-normal."""
    chance = random.Random(SEED)
    entries = Zipf(pages, chance)
    every_url = (url for page in range(pages) for url in urls(page))
    sizes = {url: int(chance.lognormvariate(8.5, 1)) + 1 for url in every_url}
    rows: list[tuple[float, int, str]] = []
    while len(rows) < count:
        client, start = chance.randrange(clients), chance.randrange(SECONDS)
        rows += ((now, client, url) for now, url in visit(chance, entries, start))
    yield "time,client,url,size\n"
    for now, client, url in sorted(rows[:count]):
        yield f"{now},c{client},{url},{sizes[url]}\n"


def updates(count: int, ids: list[str], start: int, end: int) -> Iterator[str]:
    """CSV of changes at even chances in time, to objects chosen by Zipf's law."""
    chance = random.Random(SEED)
    ranked, popularity = chance.sample(ids, len(ids)), Zipf(len(ids), chance)
    yield "time,id\n"
    for now in sorted(chance.randrange(start, end) for _ in range(count)):
        yield f"{now},{ranked[popularity.draw()]}\n"


def site_updates(count: int, pages: int) -> Iterator[str]:
    ids = [url for page in range(pages) for url in urls(page)]
    return updates(count, ids, 0, SECONDS)


def bookings(count: int, pages: int) -> Iterator[str]:
    """CSV of bookings of 100 kB for one page, each for up to ten hours."""
    chance = random.Random(SEED)
    yield "time,op,id,bytes,begin,end,urls\n"
    for number in range(count):
        now = number * SECONDS // count
        end, held = (
            now + chance.randrange(1, 36_000),
            urls(chance.randrange(pages // 10)),
        )
        yield f"{now},resv,b{number},100kB,{now},{end},{' '.join(held)}\n"


def frames(count: int, seed: int) -> Iterator[str]:
    """A key frame every second, and scenes of different detail; about 800 kbit/s."""
    chance, detail = random.Random(seed), 1.0
    for frame in range(count):
        if frame % 50 == 0:
            detail = chance.uniform(0.5, 1.5)
        usual = 30_000 if frame % 25 == 0 else 2_800
        yield f"{int(usual * detail * chance.lognormvariate(0, 0.3))}\n"


def plays(count: int, titles: int) -> Iterator[str]:
    popularity = Zipf(titles, random.Random(SEED))
    yield "id\n"
    yield from (f"clip{popularity.draw() + 1}\n" for _ in range(count))


def edges(nodes: int) -> Iterator[str]:
    """A graph grown by preferential attachment, with two links for each new node."""
    chance, ends = random.Random(SEED), [0]
    for node in range(1, nodes):
        for other in sorted({chance.choice(ends), chance.choice(ends)}):
            ends += [node, other]
            yield f"n{other} n{node}\n"


def write_titles(folder: Path, titles: Iterable[Iterator[str]]) -> list[Path]:
    folder.mkdir(exist_ok=True)
    return [write(folder / f"clip{n}.txt", sizes) for n, sizes in enumerate(titles, 1)]


def write_site(folder: Path, scale: int) -> None:
    """The timed log and its updates, with `scale` times as much of everything."""
    pages = PAGES * scale
    write(folder / "requests.csv", requests(REQUESTS * scale, pages, CLIENTS * scale))
    write(folder / "updates.csv", site_updates(UPDATES * scale, pages))


def write_videos(folder: Path, scale: int) -> list[Path]:
    write(folder / "plays.csv", plays(PLAYS * scale, TITLES))
    titles = (frames(FRAMES * scale, seed) for seed in range(TITLES))
    return write_titles(folder / "titles", titles)


if __name__ == "__main__":
    write_site(Path(sys.argv[1]), 1)
    write_videos(Path(sys.argv[1]), 1)
