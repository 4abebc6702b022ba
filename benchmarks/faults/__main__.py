import argparse
import shutil
import signal
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.faults.report import conclude
from benchmarks.faults.scenario import play

MOST_VERIFICATIONS = 1000


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="scripts/faults",
        description="Run verifications through a private stack on loopback while breaking it. "
        "Exits with 1 if anything was lost, repeated or wrongly answered.",
    )
    parser.add_argument("--verifications", type=int, default=200, help="default: 200")
    parser.add_argument("--seed", type=int, default=1, help="orders the faults; default: 1")
    parser.add_argument(
        "--seconds", type=float, default=600, help="give up after this long; default: 600"
    )
    options = parser.parse_args()
    if not 1 <= options.verifications <= MOST_VERIFICATIONS:
        parser.error(f"--verifications must be from 1 to {MOST_VERIFICATIONS}")
    if not 0 < options.seconds <= 3600:
        parser.error("--seconds must be above 0 and at most 3600")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # So that the stack is stopped.
    folder, started = Path(tempfile.mkdtemp(prefix="veraproof-faults-")), time.monotonic()
    print(f"Logs are in {folder}, and stay there if the run fails.", file=sys.stderr)
    run = play(folder, options.verifications, options.seed, options.seconds)
    status = conclude(run, time.monotonic() - started)
    if not status:
        shutil.rmtree(folder)
    return status


if __name__ == "__main__":
    sys.exit(main())
