"""Whether the server needs more memory to export ten times the rows."""

import re
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

import requests

from benchmarks.load.history.site import OWNER, TIMEOUT, Site, seeded_site
from benchmarks.load.million import alone
from benchmarks.load.part import Figure, Options, Result, table

SESSIONS = 50_000
# Holding 50,000 rows, even as finished lines, would add more than this.
MOST_GROWTH = 1.05
DAYS = (36, 360)


def run(options: Options) -> Result:
    return measure(options.folder, 2000 if options.quick else SESSIONS)


def measure(folder: Path, sessions: int) -> Result:
    rows, ratios = [], []
    with seeded_site(folder, sessions) as site:
        client = site.client(OWNER)
        for extension in ("csv", "json"):
            _export(site, client, extension, days=1)  # Loads the code.
            peaks = []
            for days in DAYS:
                started = time.monotonic()
                exported, peak = _export(site, client, extension, days)
                seconds = time.monotonic() - started
                rows.append((extension.upper(), f"{exported:,}", f"{seconds:.1f}", f"{peak:.1f}"))
                peaks.append(peak)
            ratios.append(peaks[1] / peaks[0])
    figure = Figure(
        "Export of ten times the rows: the server's peak memory",
        f"the same (at most {MOST_GROWTH} times)",
        f"{max(ratios):.2f} times",
        max(ratios) <= MOST_GROWTH,
    )
    return Result([figure], [table(("Export", "Sessions", "Seconds", "Peak, MiB"), rows)])


def _export(site: Site, client: requests.Session, extension: str, days: int) -> tuple[int, float]:
    """How many sessions arrived, and the server's peak resident memory meanwhile, in MiB."""
    process = Path(f"/proc/{site.web.child.pid}")
    # Forgets the peak so far, which hashing a password has set.
    (process / "clear_refs").write_text("5")
    last = datetime.now(UTC).date() - timedelta(days=1)
    dates = f"date_from={last - timedelta(days=days - 1)}&date_to={last}"
    url = f"{site.web.url}/api/v1/analytics/export?{dates}&format={extension}&include_sessions=true"
    with client.get(url, stream=True, timeout=TIMEOUT) as answer:
        answer.raise_for_status()
        exported = sum(b"user_id" in line for line in answer.iter_lines(64 * 1024))
    if not exported:
        raise RuntimeError("The export holds no session.")
    peak = re.findall(r"VmHWM:\s*(\d+) kB", (process / "status").read_text())[0]
    return exported, int(peak) / 1024


if __name__ == "__main__":
    alone(measure, SESSIONS)
