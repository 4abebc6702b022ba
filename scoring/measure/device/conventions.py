"""Looks for the axes, unit and clock under which a trace would make sense.

The search is wide and rough. It only proposes: the usual measures then judge each proposal.
"""

from dataclasses import dataclass, replace
from itertools import permutations, product

import numpy as np

from scoring.arrays import Complexes, Floats
from scoring.measure.alignment import picture_steps, to_device_axes
from scoring.measure.picture.flow import Flow
from scoring.measure.signals import gaussian_smooth, integrate, rms, sample
from scoring.measure.steps import MAX_OFFSET_SECONDS, Steps
from scoring.measure.subject.relief import LEAST_LIKENESS, dome_slide
from scoring.measure.subject.shape import Shapes
from scoring.read.trace import Trace

# Every order of three axes with every choice of signs. The first changes nothing.
AXES = np.array(
    [
        np.eye(3)[list(order)] * np.array(signs)[:, None]
        for order in permutations(range(3))
        for signs in product((1, -1), repeat=3)
    ]
)

# The eight that a turned or mirrored picture, or the other camera, can cause.
OF_A_CAMERA = (AXES[:, 2, 2] != 0) & (np.linalg.det(AXES) > 0)

# A stabilised picture says little about roll. Then the likelier fault wins.
_HEAD_START = 0.05 * OF_A_CAMERA[:, None]
_HEAD_START[0] += 0.02

# Between two of these, the ends of a challenge are at most 10 ms out, which tremor survives.
_CLOCK_RATES = 1 + 0.004 * np.arange(-15, 16)
_MOST_STRETCH = 2.5

# Only this much of the video, and of the trace from its first reading on, is searched.
_VIDEO_SECONDS = 11
_TRACE_SECONDS = 22
_RATE = 60
_LAGS = 2048

# The nearest layer, the farthest, and one beyond it.
_LAYERS = [0, 4, 7]

# Degrees a second. A challenge averages about 20, which is 0.35 in radians.
_USUAL_SPEED = 20
_SPEEDS_IN_DEGREES = (1.2, 120)

# Times, and a row of three axes for each.
_Series = tuple[Floats, Floats]


@dataclass(frozen=True)
class Convention:
    """How to read a trace."""

    axes: int = 0
    """An index into `AXES`."""
    unit: float = 1.0
    """Degrees a second for each unit of the gyroscope."""
    start: float = 0.0
    """The trace's time when the video starts."""
    clock_rate: float = 1.0
    """The trace's seconds for each of the video's."""

    def apply(self, trace: Trace, turn_accel: bool = False) -> Trace:
        turn = AXES[self.axes].T
        return replace(
            trace,
            times=(trace.times - self.start) / self.clock_rate,
            gyro=self.unit * trace.gyro @ turn,
            accel=trace.accel @ turn if turn_accel and trace.accel is not None else trace.accel,
        )


def opening(trace: Trace) -> Trace:
    """The part that was searched. Further on, a small error in the clock's rate adds up."""
    kept = (trace.times > -1) & (trace.times < _VIDEO_SECONDS + 1)
    accel = None if trace.accel is None else trace.accel[kept]
    return replace(trace, times=trace.times[kept], gyro=trace.gyro[kept], accel=accel)


def matching_the_picture(
    flow: Flow, shapes: Shapes | None, trace: Trace, video_seconds: float
) -> list[Convention]:
    found = [each for each in _best(flow, shapes, trace) if each != Convention()]
    # A clock that is further out than the search reaches shows in the length of the trace.
    stretch = float(np.ptp(trace.times)) / max(video_seconds, 1)
    if _CLOCK_RATES[-1] - 0.01 < max(stretch, 1 / max(stretch, 1e-9)) < _MOST_STRETCH:
        found += [
            replace(each, start=each.start * stretch, clock_rate=each.clock_rate * stretch)
            for each in _best(flow, shapes, Convention(clock_rate=stretch).apply(trace))
        ]
    return found


def _best(flow: Flow, shapes: Shapes | None, trace: Trace) -> list[Convention]:
    """Those that suit tremor, sweep and the face's turn best; one with a true clock rate first."""
    grid = np.arange(0, min(float(np.ptp(trace.times)), _TRACE_SECONDS), 1 / _RATE)
    if len(grid) < 2 * _RATE or flow.tracked.sum() < 20:
        return []
    clocks = picture_steps(flow, trace)
    unit = _unit(clocks[0], trace)
    since = trace.times - trace.times[0]
    angles = sample(since, integrate(since, unit * trace.gyro), grid)
    gyro = Steps(grid, np.ones(len(grid) - 1, bool), np.diff(angles, axis=0)[:, None])
    shakes = [series for steps in clocks for series in _layers(steps, steps.picture.levelled)]
    tremor = _matches(shakes, (gyro.times, gyro.picture.levelled[:, 0]))
    sweeps = _layers(clocks[0], clocks[0].picture.sweep)
    slow = _matches(sweeps, (gyro.times, gyro.picture.sweep[:, 0]))
    # Before a blank wall, the face's own turn is all that shows which way the phone went.
    if shapes and (fitted := shapes.likeness >= LEAST_LIKENESS).sum() > 5:
        slide = to_device_axes(dome_slide(shapes)[fitted], np.zeros(fitted.sum()), trace)
        face = flow.stamps[shapes.steps][fitted], slide - slide.mean(axis=0)
        slow += _matches([face], (grid, angles - gaussian_smooth(angles, 3 * _RATE)))
    both, true_rate = 2 * tremor + slow, np.isclose(_CLOCK_RATES, 1)[:, None, None]

    def best(scores: Floats) -> Convention:
        rate, axes, lag = np.unravel_index((scores + _HEAD_START).argmax(), scores.shape)
        ahead = (int(lag) + _VIDEO_SECONDS * _RATE) % _LAGS - _VIDEO_SECONDS * _RATE
        start = float(trace.times[0] + ahead / _RATE * _CLOCK_RATES[rate])
        # The usual fit finds a small offset by itself, and names no fault for it.
        start *= abs(start) > MAX_OFFSET_SECONDS - 0.2
        return Convention(int(axes), unit, start, float(_CLOCK_RATES[rate]))

    return list(dict.fromkeys(map(best, (both * true_rate, both, slow))))


def matching_gravity(trace: Trace) -> list[Convention]:
    """Those under which the gyroscope best explains the accelerometer's slow changes."""
    if trace.accel is None:
        return []
    since = trace.times - trace.times[0]
    grid = np.arange(0, min(since[-1], _TRACE_SECONDS), 0.05)
    if len(grid) < 40:
        return []

    def slow(values: Floats) -> Floats:
        """Without the push of a move, which is quicker, or the gyroscope's drift."""
        even = sample(since, values, grid)
        return gaussian_smooth(even, 6) - gaussian_smooth(even, 40)

    felt, turn = slow(trace.accel), slow(np.radians(integrate(since, trace.gyro)))
    expected = np.cross(trace.accel.mean(axis=0), turn @ AXES.swapaxes(1, 2))
    products, power = (expected * felt).sum(axis=(1, 2)), (expected**2).sum(axis=(1, 2)) + 1e-12
    likeliest = np.argsort(-products / np.sqrt(power), kind="stable")[:6]
    units = products / power
    units[(units > 0.6) & (units < 1.6)] = 1
    return [Convention(int(axes), float(units[axes]), trace.times[0]) for axes in likeliest]


def _unit(steps: Steps, trace: Trace) -> float:
    speed, (slowest, fastest) = rms(trace.gyro), _SPEEDS_IN_DEGREES
    if speed > fastest:
        return _USUAL_SPEED / speed
    # A resting hand is as slow as a challenge in radians, but then the picture rests too.
    sweeps = rms(steps.picture.sweep[steps.tracked, _LAYERS[1]]) > 4 * speed
    return float(np.degrees(1)) if speed < slowest and sweeps else 1.0


def _layers(steps: Steps, band: Floats) -> list[_Series]:
    return [(steps.times, band[:, layer] * steps.tracked[:, None]) for layer in _LAYERS]


def _matches(pictures: list[_Series], gyro: _Series) -> Floats:
    """Correlations by clock rate, axes and lag, each with the picture's series that suits best."""
    ticks = np.arange(_VIDEO_SECONDS * _RATE) / _RATE
    seen = np.stack([_spectrum(*series, ticks) for series in pictures]).conj()
    ticks = np.arange(_TRACE_SECONDS * _RATE) / _RATE
    axes = AXES.reshape(-1, 9).astype(np.float32)
    scores = []
    for rate in _CLOCK_RATES:
        pairs = np.fft.irfft(seen[:, :, None] * _spectrum(*gyro, ticks * rate))
        scores.append((axes @ pairs.reshape(len(seen), 9, _LAGS)).max(axis=0))
    return np.array(scores)


def _spectrum(times: Floats, values: Floats, ticks: Floats) -> Complexes:
    even = sample(times, values, ticks) * ((ticks >= times[0]) & (ticks <= times[-1]))[:, None]
    return np.fft.rfft((even.T / (np.linalg.norm(even) + 1e-9)).astype(np.float32), _LAGS)
