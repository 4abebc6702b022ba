"""Compares the steps between frames with a sensor, at many offsets and depths at once."""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats, Mask
from scoring.measure.signals import Smoother, integrate, sample
from scoring.read.trace import MAX_GAP_SECONDS

# The capture format allows 500 ms; a stabiliser adds some lag of its own.
MAX_OFFSET_SECONDS = 0.72
OFFSETS = np.linspace(-MAX_OFFSET_SECONDS, MAX_OFFSET_SECONDS, 73)
NEARBY_OFFSETS = np.linspace(-0.016, 0.016, 9)

# What a parabola through this window misses is tremor: everything above about 3 Hz.
TREMOR_WINDOW_SECONDS = 0.085
SWEEP_WINDOW_SECONDS = 0.04

# From the layer that moves least (0) to the one that moves most (1), and on towards infinity.
DEPTHS = np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.6, 2.2, 3])

# How far the picture may pan for a degree of turn, against a usual lens. A long lens explains a
# large gain in a layer that is really there, but not in an extended one.
LEAST_GAIN = 0.25
MOST_GAIN = np.where(DEPTHS <= 1, 3.0, 1.4)

# Rounding in the gyroscope and noise in the tracks, in degrees a second.
_TREMOR_FLOOR = 0.3
# A brisk sweep spills into the tremor band, and a sweep is what a hand can copy.
_SWEEP_SPILL = 0.15


@dataclass(frozen=True, eq=False)
class Bands:
    """Degrees a second, indexed by step, then by depth or offset, then by axis."""

    sweep: Floats
    tremor: Floats
    levelled: Floats
    """Tremor brought to one loudness throughout, so that no single jolt decides."""


@dataclass(frozen=True, eq=False)
class Comparison:
    """The correlations are indexed by depth, then by offset."""

    sensor: Bands
    usable: Mask
    motion: Floats
    tremor: Floats

    @property
    def best_offset(self) -> int:
        return int((self.motion.max(axis=0) + self.tremor.max(axis=0)).argmax())


class Steps:
    """The picture's turn under one guess at the frames' times."""

    def __init__(self, frame_times: Floats, tracked: Mask, layers: Floats) -> None:
        self.frame_times = frame_times
        self.durations = np.maximum(np.diff(frame_times), 1e-3)
        self.times = frame_times[:-1] + self.durations / 2
        self.tracked = tracked & (self.durations > 0.004) & (self.durations < MAX_GAP_SECONDS)
        self.turns = layers
        self._sweep = Smoother.over(self.times, self.tracked, SWEEP_WINDOW_SECONDS)
        self._trend = Smoother.over(self.times, self.tracked, TREMOR_WINDOW_SECONDS, degree=2)
        self._level = Smoother.over(self.times, self.tracked, 0.15)
        self.picture = self._bands(layers)

    def compare(self, times: Floats, rates: Floats, offsets: Floats) -> Comparison:
        """`rates` has three axes, or only the two pans."""
        at = self.frame_times[:, None] + offsets
        sensor = self._bands(np.diff(sample(times, integrate(times, rates), at), axis=0))
        covered = _covered(times, at)
        usable = covered[:-1] & covered[1:] & self.tracked[:, None]
        axes = np.s_[..., : rates.shape[1]]
        motion = _sweep_correlations(self.picture.sweep[axes], sensor.sweep, usable)
        # The filter rings where the trace begins, ends or has a gap.
        inner = usable & (self._level(1.0 * usable) > 0.9)
        products, seen, felt = _sums(self.picture.levelled[axes], sensor.levelled, inner)
        tremor = products.sum(-1) / np.sqrt(seen.sum(-1) * felt.sum(-1) + 1e-9)
        # A handful of steps can match anything.
        return Comparison(sensor, usable, motion, tremor * (inner.sum(axis=0) >= 20))

    def _bands(self, turns: Floats) -> Bands:
        rates = turns / self.durations[:, None, None]
        trend = self._trend(rates)
        tremor = rates - trend
        power = self._level((tremor**2 + (_SWEEP_SPILL * trend) ** 2).sum(axis=-1))
        levelled = tremor / np.sqrt(power + _TREMOR_FLOOR**2)[..., None]
        return Bands(self._sweep(rates), tremor, levelled)


def _covered(trace_times: Floats, at: Floats) -> Mask:
    after = np.searchsorted(trace_times, at)
    gaps = np.concatenate([[np.inf], np.diff(trace_times), [np.inf]])
    return gaps[after] < MAX_GAP_SECONDS


def _sums(picture: Floats, gyro: Floats, usable: Mask) -> tuple[Floats, Floats, Floats]:
    """Centred sums of products and squares, indexed by depth, offset and axis."""
    weight = usable.astype(float)
    count = weight.sum(axis=0)[:, None] + 1e-9
    gyro = (gyro - np.einsum("so,soa->oa", weight, gyro) / count) * weight[..., None]
    products = (picture.transpose(2, 1, 0) @ gyro.transpose(2, 0, 1)).transpose(1, 2, 0)
    total, squares = ((part.T @ weight).transpose(1, 2, 0) for part in (picture, picture**2))
    return products, np.maximum(squares - total**2 / count, 0), (gyro**2).sum(axis=0)[None]


def _sweep_correlations(picture: Floats, gyro: Floats, usable: Mask) -> Floats:
    """Pearson's r over three axes. The lens scales both pans alike, and leaves roll as it is."""
    products, picture_power, gyro_power = _sums(picture, gyro, usable)
    gain = np.sqrt((picture_power[..., :2].sum(-1) + 1e-9) / (gyro_power[..., :2].sum(-1) + 1e-9))
    possible = np.clip(gain, LEAST_GAIN, MOST_GAIN[:, None])
    scales = np.stack([1 / possible, 1 / possible, np.ones_like(gain)][: gyro.shape[-1]], -1)
    power = (picture_power * scales**2).sum(-1) * gyro_power.sum(-1)
    # Pearson's r ignores size, so alone it would match a twitch to a sweep.
    size_match = np.minimum(gain / possible, possible / gain)
    return size_match * (products * scales).sum(-1) / np.sqrt(power + 1e-9)
