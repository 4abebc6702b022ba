"""The real faces of a simulated set: who is in it, and what each of them does."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from benchmarks.scoring.cache import FIRST_SEEDS, MOST_SEEDS, MOST_UNUSABLE, SOURCES, Cache
from benchmarks.scoring.case import Case
from benchmarks.scoring.workers import run_each
from benchmarks.simulator import KINDS
from benchmarks.simulator.catalogue import TWO_PEOPLE
from benchmarks.simulator.worn.clip import NEEDED, ClipError
from benchmarks.simulator.worn.people import read_cast, videos_in
from benchmarks.simulator.worn.study import study
from scoring import networks

REAL_KINDS = (
    *("normal", "dim", "ios", "large_face", "slow", "bus", "sun", "backlit", "false_start"),
    *("following", "restless"),
    *("mimic", "stabilised_mimic", "computed_gyro", "flat_picture", "flat_face", "bent_print"),
    *("screen", "fade", "splice"),
    *("wrist", "following_fully", "mask", "leaving", "odd_device"),
)
# A seed fixes the hand, so a real capture with a drawn one's seed would be a reused trace.
SEED_SHIFT = len(FIRST_SEEDS) * MOST_SEEDS
FIRST_PERSON = {"report": 0, "tune": 1}
# Each kind starts this many people after the last, so that a small count still meets everyone.
STRIDE = 5


@dataclass
class RealFaces:
    clips: list[Path] = field(default_factory=list)
    """To score as they are."""
    people: list[list[Path]] = field(default_factory=list)
    """Each person's clips that can be worn."""
    left_out: list[str] = field(default_factory=list)

    def cases(
        self, cache: Cache, name: str, kinds: Collection[str], counts: Mapping[str, int]
    ) -> list[Case]:
        """`counts` is by label."""
        wanted = [kind for kind in REAL_KINDS if kind in kinds]
        return [
            cache.case(kind, FIRST_SEEDS[name] + SEED_SHIFT + index, *self._cast(kind, index))
            for kind in wanted
            if len(self.people) >= (2 if kind in TWO_PEOPLE else 1)
            for index in range(counts[KINDS[kind]])
            if KINDS[kind] != "unusable" or index < MOST_UNUSABLE
        ]

    def _cast(self, kind: str, index: int) -> list[Path]:
        count = len(self.people)
        turn = list(KINDS).index(SOURCES.get(kind, kind)) * STRIDE + index
        lap = turn // count
        places = [turn, turn + 1 + lap % (count - 1)] if kind in TWO_PEOPLE else [turn]
        chosen = (self.people[place % count] for place in places)
        return [clips[lap % len(clips)] for clips in chosen]


def real_faces(folder: Path | None, name: str, jobs: int) -> RealFaces:
    """The sets take every other person, so that nobody is in both."""
    if folder is None:
        return RealFaces(left_out=["real faces. Name a folder of videos with --clips."])
    needed = (*NEEDED, networks.FACE_TEMPLATES)
    if absent := [network.file_name for network in needed if not networks.installed(network)]:
        why = f"simulated captures of real faces, which need {', '.join(absent)}."
        return RealFaces(videos_in(folder), left_out=[why])
    cast = read_cast(folder)
    people = cast.people[FIRST_PERSON[name] :: len(FIRST_PERSON)]
    clips = [clip for person in people for clip in person]
    faults = dict(zip(clips, run_each("Reading clips", _fault, clips, jobs), strict=True))
    wearable = [kept for person in people if (kept := [c for c in person if not faults[c]])]
    left_out = [*cast.left_out, *filter(None, faults.values())]
    if len(wearable) < 2:
        what = "fades and splices" if wearable else "simulated captures"
        left_out.append(f"{what} of real faces. The {name} set has too few people.")
    return RealFaces(clips, wearable, left_out)


def _fault(clip: Path) -> str | None:
    try:
        study(clip)
    except ClipError as error:
        return str(error)
    return None
