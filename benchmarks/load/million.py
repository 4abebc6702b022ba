"""How quickly lists, detail, analytics and search answer over a million sessions."""

import argparse
import random
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import requests

from benchmarks.load.history.reads import kinds
from benchmarks.load.history.seeding import session_id
from benchmarks.load.history.site import MASTER, OWNER, TIMEOUT, Site, seeded_site
from benchmarks.load.part import Figure, Options, Result, percentile, table

REQUESTS = 40
# A slow read is sent fewer times, so that the run stays short.
SECONDS_PER_READ = 4


def run(options: Options) -> Result:
    sessions = options.sessions or (2000 if options.quick else 1_000_000)
    return measure(options.folder, sessions, 3 if options.quick else REQUESTS)


def measure(folder: Path, sessions: int, times: int = REQUESTS) -> Result:
    with seeded_site(folder, sessions) as site:
        return read_all(site, sessions, times)


def read_all(site: Site, sessions: int, times: int) -> Result:
    owner, master = site.client(OWNER), site.client(MASTER)
    figures, rows = [], []
    for kind in kinds(sessions, site.tenant_id):
        slowest = 0.0
        for name, path in kind.paths.items():
            client = master if kind.as_master else owner
            taken = _milliseconds(client, site.web.url + path, sessions, times)
            median, p95 = percentile(taken, 50), percentile(taken, 95)
            rows.append((kind.name, name, len(taken), f"{median:.0f}", f"{p95:.0f}"))
            slowest = max(slowest, p95)
        if target := kind.target_ms:
            name = f"{kind.name}, {sessions:,} sessions: the slowest p95"
            figures.append(
                Figure(name, f"at most {target} ms", f"{slowest:.0f} ms", slowest <= target)
            )
    return Result(figures, [table(("Kind", "Read", "Requests", "Median, ms", "p95, ms"), rows)])


def _milliseconds(client: requests.Session, url: str, sessions: int, times: int) -> list[float]:
    dice = random.Random(0)

    def once() -> float:
        number = dice.randrange(2, sessions, 2)  # The other tenant's are all odd.
        address = url.format(id=session_id(number), user=f"u{1_000_000 + number}")
        started = time.perf_counter()
        answer = client.get(address, timeout=TIMEOUT, allow_redirects=False)
        if answer.status_code != requests.codes.ok:
            raise RuntimeError(f"{address} answered {answer.status_code}: {answer.text[:200]}")
        return 1000 * (time.perf_counter() - started)

    once()  # The first one loads code and templates.
    taken: list[float] = []
    while len(taken) < times and sum(taken) < 1000 * SECONDS_PER_READ:
        taken.append(once())
    return taken


def alone(part: Callable[[Path, int], Result], sessions: int) -> None:
    """Runs one part at the size that the command line gives."""
    parser = argparse.ArgumentParser()
    parser.add_argument("--sessions", type=int, default=sessions)
    asked = parser.parse_args().sessions
    if asked < 1000:
        parser.error("--sessions must be at least 1000.")
    with tempfile.TemporaryDirectory(prefix="veraproof-load-") as folder:
        result = part(Path(folder), asked)
    rows = [(it.name, it.target, it.measured, "yes" if it.met else "no") for it in result.figures]
    print(table(("Figure", "Target", "Measured", "Met"), rows), *result.details, sep="\n\n")


if __name__ == "__main__":
    alone(measure, 1_000_000)
