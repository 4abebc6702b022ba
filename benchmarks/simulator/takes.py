"""A second take in the same room, and two takes cut together."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from benchmarks.simulator.capture import Capture, random_stream
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.surface import Surface
from scoring.challenge import Challenge


@dataclass(frozen=True)
class Retake(Capture):
    """The hand, the head's sway and all noise are new."""

    first: Capture
    same_person: bool
    same_room: bool

    @cached_property
    def surfaces(self) -> list[Surface]:
        wall, *person = self._subject()
        first_wall, *first_person = self.first.surfaces
        if self.same_person:
            pairs = zip(first_person, person, strict=True)
            person = [replace(old, placement=new.placement) for old, new in pairs]
        return [first_wall if self.same_room else wall, *person]


def retake(
    first: Capture,
    kind: str,
    challenge: Challenge,
    same_person: bool = True,
    same_room: bool = True,
) -> Retake:
    """The same phone, held nearly as before."""
    rng, given = random_stream(kind, first.seed, "conditions"), first.conditions
    conditions = replace(
        given,
        distance=given.distance * rng.normal(1, 0.025),
        tilt=given.tilt + rng.normal(0, 1),
        reaction=given.reaction * rng.normal(1, 0.08),
        clip=given.clip if same_person else given.other_clip,
    )
    return Retake(kind, first.seed, challenge, conditions, first, same_person, same_room)


@dataclass(frozen=True)
class Splice(Capture):
    """Video and trace change from one take to the other at the same moment."""

    first: Capture
    second: Capture
    cut: float  # seconds on the trace's clock

    def samples(self) -> list[dict[str, Any]]:
        before = [each for each in self.first.samples() if each["t"] < self.cut * 1000]
        # Both takes' rows take the first one's stamps, so that the rhythm does not betray the cut.
        pairs = zip(self.first.samples(), self.second.samples(), strict=False)
        return before + [new | {"t": old["t"]} for old, new in pairs][len(before) :]

    def film(self, moments: Array) -> Iterator[Array]:
        yield from self.first.film(moments[moments < self.cut])
        yield from self.second.film(moments[moments >= self.cut])


def splice(first: Capture) -> Splice:
    """By seed: another person and room, another person in the room, or the same person in it."""
    variant, rng = first.seed % 3, random_stream(first.kind, first.seed, "cut")
    second = retake(first, "second_take", first.challenge, variant == 2, variant > 0)
    # The phone is back at rest when the second and third moves are asked for.
    rests = [prompt.t / 1000 + 0.1 for prompt in first.challenge.prompts[2::2]]
    at_rest = rests and (variant == 2 or first.seed % 2)
    cut = float(rng.choice(rests) if at_rest else rng.uniform(0.25, 0.75) * first.seconds)
    return Splice(first.kind, first.seed, first.challenge, first.conditions, first, second, cut)
