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
    parser.add_argument("--clip", type=Path, help="a video of a real face to wear")
    parser.add_argument("--other-clip", type=Path, help="the second person of a fade or a splice")
    arguments = parser.parse_args()
    clips = {"clip": arguments.clip, "other_clip": arguments.other_clip}
    try:
        files = simulate(arguments.kind, arguments.seed, **clips).write(arguments.folder)
    except ValueError as error:
        parser.error(str(error))
    print(*files, sep="\n")


if __name__ == "__main__":
    main()
