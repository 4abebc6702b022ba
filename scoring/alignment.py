"""Lays the picture's turn over the gyroscope's.

Four things are unknown and so are fitted: when the frames were really taken, the offset between
the two clocks, the lens, and which layer of the scene is far enough away to show the turn. Signs
are never fitted, so a mirrored or reversed movement does not match.
"""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Floats, Mask
from scoring.picture.clock import candidate_times
from scoring.picture.flow import USUAL_FOCAL_LENGTH, Flow
from scoring.signals import Smoother, integrate, rms, sample
from scoring.trace import Camera, Trace

# The capture format allows 500 ms; a stabiliser adds some lag of its own.
MAX_OFFSET_SECONDS = 0.66
_COARSE_OFFSETS = np.linspace(-MAX_OFFSET_SECONDS, MAX_OFFSET_SECONDS, 89)
_FINE_OFFSETS = np.linspace(-0.012, 0.012, 13)

# What a parabola through this window misses is tremor: everything above about 3 Hz.
TREMOR_WINDOW_SECONDS = 0.085
SWEEP_WINDOW_SECONDS = 0.04
MAX_GAP_SECONDS = 0.25

# From the layer that moves least (0) to the one that moves most (1), and on towards infinity.
_DEPTHS = np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.6, 2.2, 3])

# How far the picture may pan for a degree of turn, against a usual lens. A long lens explains a
# large gain in a layer that is really there, but not in an extended one.
_LEAST_GAIN = 0.25
_MOST_GAIN = np.where(_DEPTHS <= 1, 3.0, 1.3)[:, None]

# Rounding in the gyroscope and noise in the tracks, in degrees a second.
_TREMOR_FLOOR = 0.3
# A brisk sweep spills into the tremor band, and a sweep is what a hand can copy.
_SWEEP_SPILL = 0.15


@dataclass(frozen=True, eq=False)
class Alignment:
    """Rates are in degrees a second about the device's axes, one row for each step."""

    times: Floats
    """The middle of each step, on the trace's clock."""
    durations: Floats
    usable: Mask
    """Where the picture was tracked and the gyroscope was running."""
    picture: Floats
    """As if the lens were a usual one."""
    gyro: Floats
    picture_tremor: Floats
    gyro_tremor: Floats
    layer_speeds: tuple[float, float]
    """How fast the layers that move least and most pan, whatever the gyroscope says."""
    offset: float
    """Seconds to add to the video's clock."""
    motion: float
    tremor: float

    @property
    def gain(self) -> float:
        """How far the picture pans for each degree of turn, against a usual lens."""
        pan, turn = self.picture[self.usable, :2], self.gyro[self.usable, :2]
        return rms(pan) / (rms(turn) + 1e-9)


def align(flow: Flow, trace: Trace) -> Alignment | None:
    """None where too little was tracked to compare anything."""
    if flow.tracked.sum() < 10 or len(trace.times) < 10:
        return None
    layers = _layers(flow, trace)
    fits = [_Steps(times, flow.tracked, layers, trace).best_fit()
            for times in candidate_times(flow.stamps)]  # fmt: skip
    best = max(fits, key=lambda fit: fit.motion + fit.tremor)
    return best if best.usable.sum() >= 10 else None


def to_device_axes(pan: np.ndarray, roll: Floats, trace: Trace) -> Floats:
    """Degrees of turn that would move an upright, unmirrored picture like this."""
    facing = 1 if trace.camera is Camera.ENVIRONMENT else -1
    about_screen = (facing * pan.imag + 1j * pan.real) / USUAL_FOCAL_LENGTH
    about_device = about_screen * np.exp(-1j * np.radians(trace.screen_angle))
    return np.degrees(np.stack([about_device.real, about_device.imag, facing * roll], axis=-1))


def _layers(flow: Flow, trace: Trace) -> Floats:
    """The turn of each step as several depths show it: steps, depths, axes."""
    near, far = flow.depth_range
    depths = near + (far - near) * _DEPTHS
    return np.stack([to_device_axes(*flow.at_depth(depth), trace) for depth in depths], axis=1)


class _Steps:
    """The steps between frames under one guess at the frames' times."""

    def __init__(self, frame_times: Floats, tracked: Mask, layers: Floats, trace: Trace) -> None:
        self.frame_times, self.trace = frame_times, trace
        self.durations = np.maximum(np.diff(frame_times), 1e-3)
        self.times = frame_times[:-1] + self.durations / 2
        self.tracked = tracked & (self.durations > 0.004) & (self.durations < MAX_GAP_SECONDS)
        self.angles = integrate(trace.times, trace.gyro)
        self.sweep = Smoother.over(self.times, self.tracked, SWEEP_WINDOW_SECONDS)
        self.trend = Smoother.over(self.times, self.tracked, TREMOR_WINDOW_SECONDS, degree=2)
        self.level = Smoother.over(self.times, self.tracked, 0.15)
        self.picture = self._bands(layers / self.durations[:, None, None])

    def best_fit(self) -> Alignment:
        _, _, motion, tremor = self._compare(_COARSE_OFFSETS)
        offsets = _COARSE_OFFSETS[(motion.max(0) + tremor.max(0)).argmax()] + _FINE_OFFSETS
        gyro, usable, motion, tremor = self._compare(offsets)
        best = int((motion.max(0) + tremor.max(0)).argmax())
        return Alignment(
            times=self.times + offsets[best],
            durations=self.durations,
            usable=usable[:, best],
            picture=self.picture.sweep[:, motion[:, best].argmax()],
            gyro=gyro.sweep[:, best],
            picture_tremor=self.picture.tremor[:, tremor[:, best].argmax()],
            gyro_tremor=gyro.tremor[:, best],
            layer_speeds=(self._layer_speed(0), self._layer_speed(1)),
            offset=float(offsets[best]),
            motion=float(motion[:, best].max()),
            tremor=float(tremor[:, best].max()),
        )

    def _layer_speed(self, depth: float) -> float:
        return rms(self.picture.sweep[self.tracked, np.searchsorted(_DEPTHS, depth), :2])

    def _compare(self, offsets: Floats) -> tuple["_Bands", Mask, Floats, Floats]:
        """The two correlations, for every depth at every offset."""
        at = self.frame_times[:, None] + offsets
        turned = np.diff(sample(self.trace.times, self.angles, at), axis=0)
        gyro = self._bands(turned / self.durations[:, None, None])
        covered = _covered(self.trace.times, at)
        usable = covered[:-1] & covered[1:] & self.tracked[:, None]
        motion = _sweep_correlations(self.picture.sweep, gyro.sweep, usable)
        # The filter rings where the trace begins, ends or has a gap.
        inner = usable & (self.level(1.0 * usable) > 0.9)
        products, picture_power, gyro_power = _sums(self.picture.levelled, gyro.levelled, inner)
        tremor = products.sum(-1) / np.sqrt(picture_power.sum(-1) * gyro_power.sum(-1) + 1e-9)
        return gyro, usable, motion, tremor

    def _bands(self, rates: Floats) -> "_Bands":
        trend = self.trend(rates)
        tremor = rates - trend
        power = self.level((tremor**2 + (_SWEEP_SPILL * trend) ** 2).sum(axis=-1))
        levelled = tremor / np.sqrt(power + _TREMOR_FLOOR**2)[..., None]
        return _Bands(self.sweep(rates), tremor, levelled)


@dataclass(frozen=True, eq=False)
class _Bands:
    sweep: Floats
    tremor: Floats
    levelled: Floats
    """Tremor brought to one loudness throughout, so that no single jolt decides."""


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
    possible = np.clip(gain, _LEAST_GAIN, _MOST_GAIN)
    scales = np.stack([1 / possible, 1 / possible, np.ones_like(gain)], axis=-1)
    power = (picture_power * scales**2).sum(-1) * gyro_power.sum(-1)
    # Pearson's r ignores size, so alone it would match a twitch to a sweep.
    size_match = np.minimum(gain / possible, possible / gain)
    return size_match * (products * scales).sum(-1) / np.sqrt(power + 1e-9)
