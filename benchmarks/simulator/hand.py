"""How a hand moves the phone."""

from dataclasses import dataclass

import numpy as np

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import (
    STEP,
    Array,
    Track,
    device_to_camera,
    ease,
    rotation,
    wobble,
)
from scoring.challenge import MOVE_DEGREES, Challenge

WRIST = np.array([0.02, -0.08, -0.02])  # from the phone, in device axes
SHAKE_SPEED_PER_TREMOR = 0.0015  # metres a second of linear shake for each degree a second
DOUBLE_TREMOR_SPEED = np.radians(40)


@dataclass(frozen=True)
class Stroke:
    """One minimum-jerk turn about the device's axes."""

    start: float
    seconds: float
    turn: Array


@dataclass(frozen=True)
class Hold:
    """The phone's path: its orientation is `rest` turned by the rotation vectors `turn`."""

    rest: Array
    turn: Array
    position: Array

    def track(self) -> Track:
        return Track(self.rest @ rotation(self.turn), self.position)


def follow(challenge: Challenge, given: Conditions, rng: np.random.Generator) -> list[Stroke]:
    """Answer each prompt with a stroke that misses a little and one that partly corrects it."""
    size = np.radians(given.move_degrees)
    strokes, aim = [], np.zeros(3)
    for prompt in challenge.prompts:
        wanted = np.array([*prompt.move.target, 0]) / MOVE_DEGREES * size - aim
        length = float(np.linalg.norm(wanted))
        miss = (wanted * rng.normal() + size * rng.normal(0, (0.6, 0.6, 0.9))) * given.move_error
        late, slow = np.exp(rng.normal(0, given.move_error, 2))
        start = prompt.t / 1000 + given.reaction * late
        seconds = given.move_seconds * slow * max(length / np.radians(15), 0.5) ** 0.35
        correction = -miss * rng.uniform(0.3, 0.8)
        strokes += [
            Stroke(start, seconds, wanted + miss),
            Stroke(start + 0.9 * seconds, rng.uniform(0.3, 0.5), correction),
        ]
        aim = aim + wanted + miss + correction
    return _after_a_false_start(strokes, given, rng) if given.false_start and strokes else strokes


def _after_a_false_start(
    strokes: list[Stroke], given: Conditions, rng: np.random.Generator
) -> list[Stroke]:
    """The first move sets off the opposite way, and is then made late and longer."""
    first, correction, *rest = strokes
    wrong = Stroke(first.start, rng.uniform(0.3, 0.45), -first.turn * given.false_start)
    return [
        wrong,
        Stroke(first.start + wrong.seconds, first.seconds, first.turn - wrong.turn),
        Stroke(correction.start + wrong.seconds, correction.seconds, correction.turn),
        *rest,
    ]


def imitate(strokes: list[Stroke], rng: np.random.Generator) -> list[Stroke]:
    """A practised copy of another hand's strokes."""
    return [
        Stroke(
            stroke.start + rng.normal(0, 0.06),
            stroke.seconds * np.exp(rng.normal(0, 0.12)),
            rotation(rng.normal(0, 0.08, 3)) @ stroke.turn * rng.normal(1, 0.1),
        )
        for stroke in strokes
    ]


def hold(strokes: list[Stroke], times: Array, given: Conditions, rng: np.random.Generator) -> Hold:
    """Make the strokes with the subject at the origin, drifting and shaking all the while."""
    count = len(times)
    sweep = np.zeros((count, 3))
    for stroke in strokes:
        sweep += np.outer(ease((times - stroke.start) / stroke.seconds), stroke.turn)
    effort = 1 + np.linalg.norm(_rate(sweep), axis=1, keepdims=True) / DOUBLE_TREMOR_SPEED
    tremor = _shake(rng, count) * effort * np.radians(given.tremor)
    drift = wobble(rng, count, 0.1, 1.2) * np.radians(given.drift)

    fixed = tripod(times, given)
    orbit = fixed.rest @ rotation(sweep * given.arc) @ fixed.rest.T
    position = (
        orbit @ fixed.position[0]
        + np.cross(tremor, -WRIST) @ fixed.rest.T
        + _shake(rng, count) * effort * given.tremor * SHAKE_SPEED_PER_TREMOR
        + wobble(rng, count, 0.1, 1.0) * np.radians(given.drift) * 0.3
    )
    return Hold(fixed.rest, sweep + drift + tremor, position)


def tripod(times: Array, given: Conditions) -> Hold:
    """A phone fixed in place. Leaning back points the front camera up and the rear one down."""
    pitch = np.radians(given.tilt if given.camera == "user" else -given.tilt)
    camera = rotation([pitch, 0, 0]) @ np.diag([1, -1, -1])
    return Hold(
        camera @ device_to_camera(given.camera, given.screen_angle),
        np.zeros((len(times), 3)),
        np.tile(-camera[:, 2] * given.distance, (len(times), 1)),
    )


def on_table(times: Array) -> Hold:
    still = np.zeros((len(times), 3))
    return Hold(rotation([-np.pi / 2, 0, 0]), still, still)


def _rate(path: Array) -> Array:
    return np.gradient(path, STEP, axis=0)


def _shake(rng: np.random.Generator, count: int) -> Array:
    """Tremor whose rate of change has an rms of about one on each axis."""
    path = wobble(rng, count, 2, 12)
    return np.asarray(path / _rate(path).std(axis=0) * rng.uniform(0.75, 1.25, 3))
