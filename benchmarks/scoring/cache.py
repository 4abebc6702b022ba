"""The simulated sets: which captures they hold, each rendered once and kept."""

from collections.abc import Callable, Iterable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.scoring.case import Case
from benchmarks.simulator import KINDS, VERSION, Capture, inject, simulate
from benchmarks.simulator.capture import random_stream
from benchmarks.simulator.worn.study import fingerprint

DEFAULT_CACHE = Path(__file__).parents[2] / ".cache" / "captures"
FIRST_SEEDS = {"tune": 0, "report": 1000}
COUNTS = {"tune": 8, "report": 30}
MOST_SEEDS = 1000  # beyond this the sets would overlap
MOST_UNUSABLE = 10
# These attacks submit the video of a genuine capture of the same seed.
SOURCES = {
    "still_phone": "normal",
    "mimic": "normal",
    "stabilised_mimic": "stabilised",
    "other_challenge": "normal",
    "computed_gyro": "normal",
    "reuse": "normal",
}
# Every drawn head is one face in other colours, so a fade between two shows no second person.
ONLY_WORN = {"fade"}
# An iPhone, a video that is not the phone's, and the kind that has a stabiliser already.
NEVER_GIVEN_A_STABILISER = ("ios", "still_video", "stabilised")


def planned(kind: str, seed: int, *clips: Path) -> Capture:
    """The simulator's capture as phones are in life: half of Android's are stabilised, and some
    seeds have a far clock offset or many dropped frames."""
    if kind in SOURCES:
        return inject(kind, planned(SOURCES[kind], seed, *clips))
    rng, turn = random_stream(kind, seed, "hardship"), seed + sum(kind.encode())
    hardships: dict[str, Any] = dict(zip(("clip", "other_clip"), clips, strict=False))
    # One seed of each pair, at random, because variants of a kind go by odd and even.
    pair = random_stream(kind, seed // 2, "stabiliser")
    if kind not in NEVER_GIVEN_A_STABILISER and pair.integers(2) == seed % 2:
        hardships["stabilisation"] = pair.uniform(0.7, 1)
    if turn % 5 == 0:
        # A stabiliser's lag would push a negative offset past the 500 ms that scoring allows.
        sign = 1 if kind == "stabilised" or "stabilisation" in hardships else rng.choice([-1, 1])
        hardships["clock_offset"] = float(sign * rng.uniform(0.25, 0.5))
    if turn % 7 == 0:
        hardships["dropped"] = rng.uniform(0.05, 0.12)
    return simulate(kind, seed, **hardships)


class Cache:
    def __init__(self, root: Path = DEFAULT_CACHE) -> None:
        self.root = root / f"v{VERSION}"

    def cases(self, name: str, kinds: Iterable[str], count: int) -> list[Case]:
        """Seed by seed, genuine kinds first. Nothing is rendered yet."""
        chosen = set(kinds) - ONLY_WORN
        return [
            self.case(kind, FIRST_SEEDS[name] + index)
            for index in range(count)
            for kind, label in KINDS.items()
            if kind in chosen and (label != "unusable" or index < MOST_UNUSABLE)
        ]

    def case(self, kind: str, seed: int, *clips: Path) -> Case:
        label, name = KINDS[kind], "-".join([str(seed), *(clip.stem for clip in clips)])
        if not clips:
            return Case(label, kind, name, self.root / label / kind / name)
        contents = "-".join([name, *map(fingerprint, clips)])
        return Case(label, kind, name, self.root / "worn" / label / kind / contents, clips=clips)

    def files(self, kind: str, seed: int, *clips: Path | str) -> tuple[Path, Path]:
        """The video and the trace, rendered if they are not kept yet."""
        case = self.case(kind, seed, *map(Path, clips))
        self.render(case)
        return case.files()

    def render(self, case: Case) -> None:
        if case.folder.exists():
            return
        seed = int(case.name.partition("-")[0])
        if case.kind not in SOURCES:
            self.keep(case.folder, planned(case.kind, seed, *case.clips).write)
            return
        source = self.case(SOURCES[case.kind], seed, *case.clips)
        self.render(source)
        attack = inject(case.kind, planned(source.kind, seed, *case.clips))
        self.keep(case.folder, lambda folder: attack.write_from(source.files()[0], folder))

    def keep(self, folder: Path, write: Callable[[Path], object]) -> None:
        """The folder appears whole or not at all, even if another run makes it at the same time."""
        folder.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".partial-", dir=self.root) as scratch:
            draft = Path(scratch) / "capture"
            write(draft)
            try:
                draft.rename(folder)
            except OSError:
                if not folder.exists():
                    raise
