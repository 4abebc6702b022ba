"""A stream's signature: its tremor about two axes, on a steady clock and at one loudness.

Signatures are stored. A change to how they are made must still match the old ones.
"""

from __future__ import annotations

from base64 import b64encode
from enum import StrEnum
from typing import TYPE_CHECKING

import numpy as np

from scoring.arrays import Floats, Mask
from scoring.limits import MAX_VIDEO_SECONDS
from scoring.measure.picture.clock import candidate_times
from scoring.measure.signals import integrate, sample

if TYPE_CHECKING:
    from scoring.measure.picture.flow import Flow
    from scoring.read.trace import Trace

RATE = 60

# The sweep, which two takes of one challenge share, lies below this band.
_BAND_HZ = (3.0, 9.0)
_FILTER_REACH = RATE // 3
_LEVEL_SECONDS = 0.15
# In degrees a second. A stream that moves less shows a codec's or a sensor's own pattern.
_LEAST_TREMOR = 0.12
_LEAST_SWEEP = 0.2
# The faster the sweep, the more an error in a frame's time looks like tremor.
_SWEEP_SPILL = 0.1
_MAX_GAP_SECONDS = 0.25
_SHORTEST_SECONDS = 2
# About what a phone's lens sees along the picture's longer side.
_DEGREES_ACROSS = 70
_STEPS_PER_UNIT = 40
_CAMERA_RATE = 30


class Stream(StrEnum):
    VIDEO = "video"
    TRACE = "trace"


def fingerprints(flow: Flow, trace: Trace) -> dict[str, list[str]]:
    """Each stream's signatures in Base64, the likeliest first. A still stream has none."""
    signatures = {Stream.VIDEO: _of_video(flow), Stream.TRACE: [_of_trace(trace)]}
    return {
        stream: [b64encode(signature).decode() for signature in found if signature]
        for stream, found in signatures.items()
    }


def unpack(signature: bytes) -> Floats:
    """One row for each tick of `RATE`; zeros where the stream shows no tremor."""
    return np.frombuffer(signature, np.int8).reshape(-1, 2) / _STEPS_PER_UNIT


def _of_video(flow: Flow) -> list[bytes]:
    """One for each guess at the frames' times, since re-encoding may stamp them afresh."""
    if flow.tracked.sum() < 10:
        return []
    pan = np.column_stack([flow.pan.real, flow.pan.imag]) * _DEGREES_ACROSS
    steps = np.arange(len(pan))
    pan = sample(steps[flow.tracked].astype(float), pan[flow.tracked], steps.astype(float))
    path = np.vstack([np.zeros((1, 2)), np.cumsum(pan, axis=0)])
    stamped, *steadied = candidate_times(flow.stamps)
    clocks = [*steadied[:1], stamped, *steadied[1:], *_before_thinning(stamped)]
    return [_signature(times, path, flow.tracked) for times in clocks]


def _before_thinning(stamps: Floats) -> list[Floats]:
    """A video at 24 or 25 frames a second may be a camera's 30 with every few left out."""
    if not 23 < 1 / max(float(np.median(np.diff(stamps))), 1e-3) < 26:
        return []
    phases = (np.arange(5) + 0.5) / 5
    return [
        np.floor((stamps - stamps[0]) * _CAMERA_RATE + phase) / _CAMERA_RATE for phase in phases
    ]


def _of_trace(trace: Trace) -> bytes:
    # Only what can lie beside a video, so that a stray time cannot stretch the signature.
    near = (trace.times > -1) & (trace.times < MAX_VIDEO_SECONDS + 1)
    if near.sum() < 10:
        return b""
    times = trace.times[near]
    return _signature(times, integrate(times, trace.gyro[near, :2]), np.ones(len(times) - 1, bool))


def _signature(times: Floats, path: Floats, measured: Mask) -> bytes:
    """`path` holds degrees at each time, and `measured` one entry for each step between two."""
    if times[-1] - times[0] < _SHORTEST_SECONDS:
        return b""
    durations = np.maximum(np.diff(times), 1e-3)
    ticks = np.arange(times[0], times[-1], 1 / RATE)
    rates = sample(times[:-1] + durations / 2, np.diff(path, axis=0) / durations[:, None], ticks)
    low, high = (_low_pass(hertz) for hertz in _BAND_HZ)
    tremor, sweep = _filtered(rates, high - low), _filtered(rates, low)

    window = np.exp(-0.5 * (_offsets() / _LEVEL_SECONDS) ** 2)
    powers = np.column_stack([(band**2).mean(axis=1) for band in (tremor, sweep)])
    power, sweep_power = _filtered(powers, window / window.sum()).T
    step = np.clip(np.searchsorted(times, ticks) - 1, 0, len(durations) - 1)
    moving = (power > _LEAST_TREMOR**2) | (sweep_power > _LEAST_SWEEP**2)
    audible = moving & (measured & (durations < _MAX_GAP_SECONDS))[step]
    if audible.sum() < _SHORTEST_SECONDS * RATE:
        return b""
    gain = audible / np.sqrt(power + _SWEEP_SPILL**2 * sweep_power + 1e-12)
    levelled = tremor * gain[:, None] * _STEPS_PER_UNIT
    return np.clip(levelled.round(), -127, 127).astype(np.int8).tobytes()


def _offsets() -> Floats:
    return np.arange(-_FILTER_REACH, _FILTER_REACH + 1) / RATE


def _low_pass(hertz: float) -> Floats:
    kernel = np.sinc(2 * hertz * _offsets()) * np.hanning(2 * _FILTER_REACH + 1)
    return kernel / kernel.sum()


def _filtered(columns: Floats, kernel: Floats) -> Floats:
    padded = np.pad(columns, ((_FILTER_REACH, _FILTER_REACH), (0, 0)), mode="edge")
    return np.column_stack([np.convolve(column, kernel, "valid") for column in padded.T])
