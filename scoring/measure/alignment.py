"""Lays the picture's turn over the gyroscope's.

Four things are unknown and so are fitted: when the frames were really taken, the offset between
the two clocks, the lens, and which layer of the scene is far enough away to show the turn. Signs
are never fitted, so a mirrored or reversed movement does not match.
"""

from dataclasses import dataclass

import numpy as np

from scoring.arrays import Complexes, Floats, Mask
from scoring.measure.picture.clock import candidate_times
from scoring.measure.picture.flow import USUAL_FOCAL_LENGTH, Flow
from scoring.measure.signals import integrate, rms, sample
from scoring.measure.steps import DEPTHS, NEARBY_OFFSETS, OFFSETS, Steps
from scoring.read.trace import Camera, Trace

_LEAST_STEPS = 10


@dataclass(frozen=True, eq=False)
class Alignment:
    """Rates are in degrees a second about the device's axes, one row for each step."""

    steps: Steps
    offset: float
    """Seconds to add to the video's clock."""
    usable: Mask
    """Where the picture was tracked and the gyroscope was running."""
    picture: Floats
    """As if the lens were a usual one."""
    gyro: Floats
    picture_tremor: Floats
    gyro_tremor: Floats
    motion: float
    tremor: float

    @property
    def times(self) -> Floats:
        """The middle of each step, on the trace's clock."""
        return self.steps.times + self.offset

    @property
    def gain(self) -> float:
        """How far the picture pans for each degree of turn, against a usual lens."""
        pan, turn = self.picture[self.usable, :2], self.gyro[self.usable, :2]
        return rms(pan) / (rms(turn) + 1e-9)

    @property
    def layer_speeds(self) -> list[float]:
        """How fast the slowest and the fastest layer pan, whatever the gyroscope says."""
        pans = self.steps.picture.sweep[self.usable][..., :2]
        return sorted(rms(pans[:, layer]) for layer in np.searchsorted(DEPTHS, (0, 1)))

    def angles_at_frames(self, trace: Trace) -> Floats:
        """Degrees that the gyroscope has turned by each frame."""
        at = self.steps.frame_times + self.offset
        return sample(trace.times, integrate(trace.times, trace.gyro), at)


def align(flow: Flow, trace: Trace) -> Alignment | None:
    """None where too little was tracked to compare anything."""
    if min(flow.tracked.sum(), len(trace.times)) < _LEAST_STEPS:
        return None
    fits = [_fit(steps, trace) for steps in picture_steps(flow, trace)]
    best = max(fits, key=lambda fit: fit.motion + fit.tremor)
    return best if best.usable.sum() >= _LEAST_STEPS else None


def picture_steps(flow: Flow, trace: Trace) -> list[Steps]:
    """The picture's turn at each depth, under each guess at the frames' times."""
    near, far = flow.depth_range
    depths = near + (far - near) * DEPTHS
    layers = np.stack([to_device_axes(*flow.at_depth(depth), trace) for depth in depths], axis=1)
    return [Steps(times, flow.tracked, layers) for times in candidate_times(flow.stamps)]


def to_device_axes(pan: Complexes, roll: Floats, trace: Trace) -> Floats:
    """Degrees of turn that would move an upright, unmirrored picture like this."""
    facing = 1 if trace.camera is Camera.ENVIRONMENT else -1
    about_screen = (facing * pan.imag + 1j * pan.real) / USUAL_FOCAL_LENGTH
    about_device = about_screen * np.exp(-1j * np.radians(trace.screen_angle))
    return np.degrees(np.stack([about_device.real, about_device.imag, facing * roll], axis=-1))


def _fit(steps: Steps, trace: Trace) -> Alignment:
    offsets = OFFSETS[steps.compare(trace.times, trace.gyro, OFFSETS).best_offset] + NEARBY_OFFSETS
    found = steps.compare(trace.times, trace.gyro, offsets)
    best = found.best_offset
    motion, tremor = found.motion[:, best], found.tremor[:, best]
    return Alignment(
        steps=steps,
        offset=float(offsets[best]),
        usable=found.usable[:, best],
        picture=steps.picture.sweep[:, motion.argmax()],
        gyro=found.sensor.sweep[:, best],
        picture_tremor=steps.picture.tremor[:, tremor.argmax()],
        gyro_tremor=found.sensor.tremor[:, best],
        motion=float(motion.max()),
        tremor=float(tremor.max()),
    )
