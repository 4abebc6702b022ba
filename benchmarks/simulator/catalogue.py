"""Makes the capture of any kind and seed."""

import random
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchmarks.simulator.capture import Capture, random_stream
from benchmarks.simulator.computed_gyro import ComputedGyro
from benchmarks.simulator.conditions import Conditions, typical_conditions
from benchmarks.simulator.fade import Fade
from benchmarks.simulator.injected import Injected, OtherChallenge
from benchmarks.simulator.kinds import KINDS, changes_for
from benchmarks.simulator.odd_device import OddDevice
from benchmarks.simulator.prints import FlatFace, FlatPicture, Screen
from benchmarks.simulator.reuse import Reuse
from benchmarks.simulator.takes import retake, splice
from benchmarks.simulator.worn.scene import framing
from benchmarks.simulator.worn.study import FACE_HEIGHT
from scoring.challenge import Challenge, new_challenge

INJECTIONS: dict[str, type[Injected]] = {
    "still_phone": Injected,
    "mimic": Injected,
    "stabilised_mimic": Injected,
    "other_challenge": OtherChallenge,
    "computed_gyro": ComputedGyro,
    "reuse": Reuse,
}
STAGED: dict[str, type[Capture]] = {
    "flat_picture": FlatPicture,
    "flat_face": FlatFace,
    "bent_print": FlatFace,
    "screen": Screen,
    "fade": Fade,
    "odd_device": OddDevice,
}
TWO_PEOPLE = ("fade", "splice")
ARM_REACH = (0.24, 0.55)


def simulate(kind: str, seed: int, challenge: Challenge | None = None, **overrides: Any) -> Capture:
    """The same arguments give the same capture. Overrides pin fields of `Conditions`."""
    if kind not in KINDS:
        raise ValueError(f"Unknown kind {kind!r}. Choose from: {', '.join(KINDS)}.")
    clips = {name: Path(overrides[name]) for name in ("clip", "other_clip") if overrides.get(name)}
    if kind in TWO_PEOPLE and len(clips) == 1:
        raise ValueError(f"A {kind} of real faces needs both `clip` and `other_clip`.")
    if kind == "scene" and clips:
        raise ValueError("A scene has no face, so it cannot wear a clip.")
    overrides |= clips
    if kind in ("computed_gyro", "reuse"):
        return inject(kind, simulate("normal", seed, challenge, **overrides))
    own_challenge = challenge or new_challenge(random.Random(f"{kind} {seed}"))
    if kind == "again":
        first = simulate("normal", seed, challenge, **clips)
        take = retake(first, kind, own_challenge if seed % 2 else first.challenge)
        return replace(take, conditions=replace(take.conditions, **overrides))
    capture = STAGED.get(kind, Capture)(
        kind, seed, own_challenge, _conditions(kind, seed, overrides)
    )
    return splice(capture) if kind == "splice" else capture


def inject(kind: str, source: Capture) -> Injected:
    """An attack that submits the video of a genuine capture, and so needs no rendering."""
    challenge = source.other_challenge() if kind == "other_challenge" else source.challenge
    return INJECTIONS[kind](kind, source.seed, challenge, source.conditions, source)


def _conditions(kind: str, seed: int, overrides: dict[str, Any]) -> Conditions:
    rng = random_stream(kind, seed, "conditions")
    typical, changes = typical_conditions(rng), changes_for(kind, seed, rng)
    if clip := overrides.get("clip"):
        # With a clip, every flat picture is of its face.
        changes = framing(clip) | ({} if kind == "flat_picture" else changes)
        if STAGED.get(kind) is FlatFace:
            changes["off_centre"] = (0, 0)
    given = replace(typical, **changes | overrides)
    if not given.face_share or "distance" in overrides:
        return given
    distance = given.zoom * FACE_HEIGHT / (given.face_share * given.size[1])
    return replace(given, distance=min(max(distance, ARM_REACH[0]), ARM_REACH[1]))
