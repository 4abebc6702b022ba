"""How a sensor's readings look, whatever the phone did."""

import numpy as np

from scoring.arrays import Floats
from scoring.measure.alignment import Alignment
from scoring.measure.signals import correlation, gaussian_smooth, rms, sample
from scoring.read.trace import Trace

# Degrees a second. At this speed a hand changes every reading, even one rounded to a tenth.
_MOVING_SPEED = 5

# A camera records nothing above half its frame rate; a filter needs a little room beyond that.
_ABOVE_FRAMES = 0.58
# In Hz. A slow camera folds tremor up to here into what it does record.
_ABOVE_TREMOR = 15


def fresh_rate(trace: Trace) -> float:
    """Readings a second, not counting those that repeat the one before."""
    rate = float(1 / np.median(np.diff(trace.times)))
    moving = np.linalg.norm(trace.gyro[1:], axis=1) > _MOVING_SPEED
    if moving.sum() < 10:
        return rate
    return rate * float(np.diff(trace.gyro, axis=0)[moving].any(axis=1).mean())


def rounding(readings: Floats) -> float:
    """The smallest difference between two readings of one axis; 0 if none ever changes."""
    steps = np.diff(np.sort(readings, axis=0), axis=0)
    return float(steps[steps > 0].min()) if steps.any() else 0.0


def longest_freeze(times: Floats, readings: Floats) -> float:
    """Seconds for which no column changed. A gap between two readings is no freeze."""
    changes = np.flatnonzero(np.diff(readings, axis=0).any(axis=1))
    return float((times[np.append(changes, -1)] - times[np.append(0, changes + 1)]).max())


def stuck_axis(times: Floats, readings: Floats, seconds: float) -> str | None:
    """The first one that does not change for longer than this."""
    freezes = (longest_freeze(times, axis[:, None]) for axis in readings.T)
    return next((name for name, held in zip("xyz", freezes, strict=True) if held > seconds), None)


def largest_glitch(readings: Floats) -> float:
    """How far a reading strays from the median of the 15 around it."""
    around = np.lib.stride_tricks.sliding_window_view(
        np.pad(readings, [(7, 7), (0, 0)]), 15, axis=0
    )
    return float(np.abs(readings - np.median(around, axis=-1)).max())


def sway(trace: Trace) -> float:
    """The rms angle, in degrees, by which the accelerometer's direction slowly changes."""
    if trace.accel is None:
        return 0.0
    width = np.clip(0.15 * len(trace.times) / (np.ptp(trace.times) + 1e-9), 1, 150)
    slow = gaussian_smooth(trace.accel, float(width))
    return float(np.degrees(rms(slow - slow.mean(axis=0)) / (rms(slow) + 1e-9)))


def frame_beat(alignment: Alignment, trace: Trace) -> float:
    """How far above chance, in standard deviations, the gyroscope has the frames' own corners.

    Rates that were worked out for each frame and joined by lines bend at every frame. Those bends
    are faster than anything that the camera can see, so a real gyroscope knows nothing of them.
    """
    times, steps = alignment.times, alignment.steps
    inside = (trace.times > times[0]) & (trace.times < times[-1])
    if (count := int(inside.sum())) < 100:
        return 0.0
    index = np.arange(count, dtype=float)
    ticks: Floats = np.polyval(np.polyfit(index, trace.times[inside], 1), index)
    lowest = max(_ABOVE_FRAMES / float(np.median(steps.durations)), _ABOVE_TREMOR)
    band = np.fft.rfftfreq(count, ticks[1] - ticks[0]) > lowest

    def bends(rates: Floats) -> Floats:
        fast = np.fft.rfft(rates * np.hanning(count)[:, None] ** 0.25, axis=0) * band[:, None]
        # By sign alone, so that one jolt cannot decide.
        return np.sign(np.fft.irfft(fast, count, axis=0))

    felt = bends(trace.gyro[inside])
    layers = (steps.turns / steps.durations[:, None, None]).swapaxes(0, 1)
    best = max(
        correlation(felt, bends(sample(times + late, layer, ticks)))
        for layer in layers[:5:2]
        for late in np.linspace(-0.008, 0.008, 5)
    )
    return best * float(np.sqrt(6 * band.sum()))
