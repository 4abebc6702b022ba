"""Write one simulated capture: python -m benchmarks.simulator KIND FOLDER [--seed N]."""

import argparse
from pathlib import Path

from benchmarks.simulator import KINDS, simulate


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks.simulator", description="Write one simulated capture."
    )
    parser.add_argument("kind", choices=KINDS)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    print(*simulate(arguments.kind, arguments.seed).write(arguments.folder), sep="\n")


if __name__ == "__main__":
    main()
