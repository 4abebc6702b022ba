"""Everything that was measured in a capture. The checks judge it and measure nothing more."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scoring.arrays import Mask
from scoring.measure.alignment import Alignment, align, picture_steps
from scoring.measure.inertia import Inertia, measure_inertia
from scoring.measure.picture.flow import Flow, fit_flow
from scoring.measure.picture.watch import Footage, watch
from scoring.measure.shake import Shake, find_shake
from scoring.measure.stabiliser import Stabiliser, measure_stabiliser
from scoring.measure.subject.glimpses import Glimpse
from scoring.measure.subject.relief import Relief, measure_relief
from scoring.measure.subject.shape import Shapes, measure_shapes
from scoring.read.trace import Camera, Trace
from scoring.read.video import Video
from scoring.report import VideoInfo

# The two clocks may differ by half a second, and a recorder takes a moment to start and stop.
END_SLACK_SECONDS = 1.0

# The share of glimpses with a face. A finder misses a few during the moves.
_FACE_LEFT_BELOW = 0.85


@dataclass(frozen=True, eq=False)
class Evidence:
    """What takes arithmetic is worked out when a check first asks for it."""

    trace: Trace
    seconds: float
    """How long the capture should last."""
    video: VideoInfo
    footage: Footage

    @classmethod
    def gather(cls, video: Video, trace: Trace, seconds: float) -> "Evidence":
        footage = watch(video, wants_face=trace.camera is Camera.USER)
        video.require_whole(seconds - END_SLACK_SECONDS)
        return cls(trace, seconds, video.info, footage)

    def with_trace(self, trace: Trace) -> "Evidence":
        """The same video beside another trace. What the picture alone gave is kept."""
        other = replace(self, trace=trace)
        kept = {"flow", "shapes"} & vars(self).keys()
        vars(other).update({name: vars(self)[name] for name in kept})
        return other

    @property
    def has_trace(self) -> bool:
        return bool(len(self.trace.times))

    @cached_property
    def flow(self) -> Flow:
        return fit_flow(self.footage.tracks)

    @cached_property
    def alignment(self) -> Alignment | None:
        return align(self.flow, self.trace)

    @property
    def aligned(self) -> Alignment:
        """For the checks that run only once `tracking` has passed."""
        assert self.alignment is not None
        return self.alignment

    @cached_property
    def shake(self) -> Shake:
        return find_shake(picture_steps(self.flow, self.trace), self.inertia, self.trace)

    @cached_property
    def stabiliser(self) -> Stabiliser:
        return measure_stabiliser(self.flow, self.aligned, self.shake, self.trace)

    @cached_property
    def inertia(self) -> Inertia | None:
        return measure_inertia(self.trace, self.video.seconds) if self.has_trace else None

    @cached_property
    def shapes(self) -> Shapes | None:
        return measure_shapes(self.footage.glimpses)

    @cached_property
    def relief(self) -> Relief | None:
        if self.shapes is None or self.alignment is None:
            return None
        # No stabiliser delays the face's turn, so the offset that suits the sweep is not its own.
        offset = self.shake.offset if self.shake.match >= 1 else self.alignment.offset
        return measure_relief(self.shapes, replace(self.alignment, offset=offset), self.trace)

    @property
    def brightness(self) -> float:
        return float(np.median([glimpse.brightness for glimpse in self._of_subject]))

    @property
    def sharpness(self) -> float:
        """Of the better glimpses, since those taken during a move are always blurred."""
        return float(np.percentile([glimpse.sharpness for glimpse in self._of_subject], 70))

    @property
    def face_seen(self) -> Mask:
        """For each glimpse."""
        return np.array([bool(glimpse.faces) for glimpse in self.footage.glimpses])

    @property
    def face_left(self) -> bool:
        return bool(0 < self.face_seen.mean() < _FACE_LEFT_BELOW)

    @property
    def _of_subject(self) -> list[Glimpse]:
        """The wall that someone leaves behind says nothing about the light or the focus."""
        glimpses = self.footage.glimpses
        return [glimpse for glimpse in glimpses if glimpse.faces] or glimpses
