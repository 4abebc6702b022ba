"""Makes the capture of any kind and seed."""

import random
from dataclasses import replace
from typing import Any

from benchmarks.simulator.capture import Capture, random_stream
from benchmarks.simulator.computed_gyro import ComputedGyro
from benchmarks.simulator.conditions import typical_conditions
from benchmarks.simulator.injected import Injected, OtherChallenge
from benchmarks.simulator.kinds import KINDS, changes_for
from benchmarks.simulator.prints import FlatFace, FlatPicture
from benchmarks.simulator.reuse import Reuse
from benchmarks.simulator.takes import retake, splice
from scoring.challenge import Challenge, new_challenge

INJECTIONS: dict[str, type[Injected]] = {
    "still_phone": Injected,
    "mimic": Injected,
    "stabilised_mimic": Injected,
    "other_challenge": OtherChallenge,
    "computed_gyro": ComputedGyro,
    "reuse": Reuse,
}
PRINTS: dict[str, type[Capture]] = {"flat_picture": FlatPicture, "flat_face": FlatFace}


def simulate(kind: str, seed: int, challenge: Challenge | None = None, **overrides: Any) -> Capture:
    """The same arguments give the same capture. Overrides pin fields of `Conditions`."""
    if kind not in KINDS:
        raise ValueError(f"Unknown kind {kind!r}. Choose from: {', '.join(KINDS)}.")
    if kind in ("computed_gyro", "reuse"):
        return inject(kind, simulate("normal", seed, challenge, **overrides))
    own_challenge = challenge or new_challenge(random.Random(f"{kind} {seed}"))
    if kind == "again":
        first = simulate("normal", seed, challenge)
        take = retake(first, kind, own_challenge if seed % 2 else first.challenge)
        return replace(take, conditions=replace(take.conditions, **overrides))
    rng = random_stream(kind, seed, "conditions")
    conditions = replace(typical_conditions(rng), **(changes_for(kind, seed, rng) | overrides))
    capture = PRINTS.get(kind, Capture)(kind, seed, own_challenge, conditions)
    return splice(capture) if kind == "splice" else capture


def inject(kind: str, source: Capture) -> Injected:
    """An attack that submits the video of a genuine capture, and so needs no rendering."""
    challenge = source.other_challenge() if kind == "other_challenge" else source.challenge
    return INJECTIONS[kind](kind, source.seed, challenge, source.conditions, source)
