"""Seeks the hand's shake in a picture that a stabiliser has calmed.

A little of the turning shake is left, and all of the sideways shake, which no stabiliser can take
out of near things. Both are faint beside a face that talks, so each moment and axis counts by how
quiet the picture is there. How well they match by chance is read from the other clock offsets.
"""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats
from scoring.measure.inertia import Inertia
from scoring.measure.signals import Smoother, integrate, sample
from scoring.measure.steps import DEPTHS, MAX_OFFSET_SECONDS, Steps
from scoring.read.trace import Trace

# Above about 5 Hz, where speech moves a face least, and above 3 Hz, for a slow camera.
_WINDOWS_SECONDS = (0.055, 0.085)
_LOUDNESS_SECONDS = 0.15
_OFFSETS = np.arange(-MAX_OFFSET_SECONDS, MAX_OFFSET_SECONDS, 0.01)
_LAYERS = np.searchsorted(DEPTHS, (0, 0.5, 1))

# Standard deviations. At its best offset and layer, another hand has about 3.8.
_CHANCE = 5.5


@dataclass(frozen=True)
class Shake:
    match: float
    """Chance seldom reaches 1."""
    offset: float
    """Seconds to add to the video's clock. Unlike the sweep's, it holds no stabiliser's lag."""


def find_shake(clocks: list[Steps], inertia: Inertia | None, trace: Trace) -> Shake:
    paths = [(trace.times, integrate(trace.times, trace.gyro[:, :2]))]
    if inertia:
        along_x, along_y, _ = inertia.velocity.T
        paths.append(
            (inertia.times, integrate(inertia.times, np.column_stack([-along_y, along_x])))
        )
    found = (_search(steps, paths, window) for steps in clocks for window in _WINDOWS_SECONDS)
    return max(found, key=lambda shake: shake.match)


def _search(steps: Steps, paths: list[tuple[Floats, Floats]], window: float) -> Shake:
    trend = Smoother.over(steps.times, steps.tracked, window, degree=2)
    loudness = Smoother.over(steps.times, steps.tracked, _LOUDNESS_SECONDS)
    at = steps.frame_times[:, None] + _OFFSETS

    def quick_part(turns: Floats) -> Floats:
        rates = turns / steps.durations[:, None, None]
        return (rates - trend(rates)) * steps.tracked[:, None, None]

    def felt(times: Floats, path: Floats) -> Floats:
        # The filter rings where the trace begins and ends.
        inside = (at[:-1] > times[0] + 0.15) & (at[1:] < times[-1] - 0.15)
        shake = quick_part(np.diff(sample(times, path, at), axis=0)) * inside[..., None]
        power = loudness((shake**2).sum(axis=-1))
        return shake / np.sqrt(power + np.median(power) + 1e-12)[..., None]

    seen = quick_part(steps.turns[:, _LAYERS, :2])
    noise = loudness(seen**2)
    seen /= noise + 0.3 * np.median(noise, axis=0) + 1e-6
    turning, *shifting = (felt(*path) for path in paths)
    sigmas = _sigmas(seen, turning).clip(0)
    for shift in shifting:
        # Only what it adds to the turn, and with the accelerometer's sign either way.
        own = shift - turning * np.vdot(turning, shift) / (np.vdot(turning, turning) + 1e-12)
        sigmas = np.hypot(sigmas, _sigmas(seen, own))
    return Shake(float(sigmas.max()) / _CHANCE, float(_OFFSETS[sigmas.max(axis=0).argmax()]))


def _sigmas(seen: Floats, felt: Floats) -> Floats:
    """Indexed by layer, then by offset."""
    sums = np.einsum("sla,soa->lo", seen, felt)
    usual = 1.48 * np.median(np.abs(sums), axis=1, keepdims=True)
    # A trace that covers few offsets would otherwise have no chance to stand against.
    least = 0.8 * np.sqrt(np.einsum("sla,soa->lo", seen**2, felt**2))
    return np.asarray(sums / (np.maximum(usual, least) + 1e-9))
