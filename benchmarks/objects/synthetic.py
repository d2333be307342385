"""Seeded synthetic request logs. None is a record of real traffic.

Run it to print a site log:  python3 synthetic.py REQUESTS
"""

import itertools
import random
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

SEED = 1
SECTIONS, TOPICS, PAGES = 20, 20, 50
VISITORS_AT_ONCE = 4
CLICK_CHANCE = 0.75
LINKS_ON_A_PAGE = 5


class Zipf:
    """Draws numbers below `count`, each with a chance of 1 / rank ** 0.8."""

    def __init__(self, count: int, chance: random.Random) -> None:
        self.count, self.chance = count, chance
        self.sums = list(itertools.accumulate((n + 1) ** -0.8 for n in range(count)))

    def draw(self) -> int:
        return self.chance.choices(range(self.count), cum_weights=self.sums)[0]


@dataclass(frozen=True)
class Request:
    url: str
    size: int
    referrer: str


def visits(chance: random.Random) -> Iterator[Request]:
    """One visitor's requests: enter at a popular page, then follow links in its topic.

    A page embeds its own image and its section's style sheet. Sizes are log-normal,
    and independent of popularity.
    """
    section_of, topic_of, page_of = (Zipf(n, chance) for n in (SECTIONS, TOPICS, PAGES))

    def request(url: str, referrer: str) -> Request:
        return Request(
            url, int(random.Random(url).lognormvariate(9, 1.3)) + 1, referrer
        )

    while True:
        section, page, referrer = section_of.draw(), page_of.draw(), "-"
        folder = f"/s{section}/t{topic_of.draw()}"
        while referrer == "-" or chance.random() < CLICK_CHANCE:
            url = f"{folder}/p{page}.html"
            yield request(url, referrer)
            referrer = f"http://site.example{url}"
            yield request(f"/s{section}/style.css", referrer)
            yield request(f"{folder}/p{page}.png", referrer)
            links = random.Random(url).sample(range(PAGES), LINKS_ON_A_PAGE)
            page = chance.choice(links)


def site_log(requests: int) -> Iterator[str]:
    """Combined Log Format, from several visitors at once."""
    chance = random.Random(SEED)
    visitors = [visits(chance) for _ in range(VISITORS_AT_ONCE)]
    for _ in range(requests):
        request = next(chance.choice(visitors))
        yield (
            f'192.0.2.1 - - [01/Jan/2025:00:00:00 +0000] "GET {request.url} HTTP/1.1" '
            f'200 {request.size} "{request.referrer}" "synthetic"\n'
        )


def video_log(requests: int) -> Iterator[str]:
    """CSV of whole plays of 200 videos of 100 to 1000 MB, with Zipf popularity."""
    chance = random.Random(SEED)
    sizes = [chance.randrange(10**8, 10**9) for _ in range(200)]
    popularity = Zipf(len(sizes), chance)
    yield "id,size\n"
    for _ in range(requests):
        video = popularity.draw()
        yield f"{video},{sizes[video]}\n"


def record_log(requests: int) -> Iterator[str]:
    """CSV in the manner of the TDIF study: no sizes, so a capacity counts objects.

    Each of 6,657 objects comes over a channel of 1, 2 or 4 kbit/s.
    """
    chance = random.Random(SEED)
    bits = (8 * chance.lognormvariate(9, 1.3) for _ in range(6657))
    seconds = [size / chance.choice([1000, 2000, 4000]) for size in bits]
    popularity = Zipf(len(seconds), chance)
    yield "id,fetch_time\n"
    for _ in range(requests):
        record = popularity.draw()
        yield f"{record},{seconds[record]:.3f}\n"


def write(path: Path, lines: Iterator[str]) -> Path:
    with path.open("w") as file:
        file.writelines(lines)
    return path


if __name__ == "__main__":
    sys.stdout.writelines(site_log(int(sys.argv[1])))
