"""One decoded frame, shown the way a player would show it."""

from dataclasses import dataclass
from functools import cached_property

import av
import cv2
import numpy as np
from av.video.reformatter import ColorRange

from scoring.arrays import Image
from scoring.pictures import shrink

_EIGHT_BIT_LUMA_FORMATS = {"yuv420p", "yuvj420p", "yuv422p", "yuv444p", "nv12"}


@dataclass(frozen=True)
class Orientation:
    """A display matrix as three steps, which cover every quarter turn and mirror."""

    transposed: bool = False
    flip_x: bool = False
    flip_y: bool = False

    @classmethod
    def of(cls, frame: av.VideoFrame) -> "Orientation":
        matrix = frame.side_data.get("DISPLAYMATRIX")
        if matrix is None:
            return cls()
        a, b, _, c, d = np.frombuffer(bytes(matrix), np.int32)[:5].tolist()
        if abs(b) > abs(a):
            return cls(transposed=True, flip_x=c < 0, flip_y=b < 0)
        return cls(flip_x=a < 0, flip_y=d < 0)

    def size(self, width: int, height: int) -> tuple[int, int]:
        return (height, width) if self.transposed else (width, height)

    def apply(self, image: Image) -> Image:
        if self.transposed:
            image = cv2.transpose(image)
        if self.flip_x:
            image = cv2.flip(image, 1)
        return cv2.flip(image, 0) if self.flip_y else image


@dataclass(frozen=True)
class Frame:
    time: float
    decoded: av.VideoFrame
    orientation: Orientation

    @property
    def size(self) -> tuple[int, int]:
        return self.orientation.size(self.decoded.width, self.decoded.height)

    def grey(self, size: tuple[int, int]) -> Image:
        """Brightness from 0 to 255, scaled to this width and height."""
        small = shrink(self._luma, self.orientation.size(*size))
        if self.decoded.color_range != ColorRange.JPEG:
            small = cv2.addWeighted(small, 255 / 219, small, 0, -16 * 255 / 219)
        return self.orientation.apply(small)

    def colour(self, longest_side: int) -> Image:
        """BGR, scaled down to fit."""
        width, height = self.decoded.width, self.decoded.height
        scale = min(longest_side / max(width, height), 1)
        width, height = max(round(width * scale), 2), max(round(height * scale), 2)
        small = self.decoded.reformat(width, height, "bgr24", interpolation="AREA")
        return self.orientation.apply(np.ascontiguousarray(small.to_ndarray()))

    @cached_property
    def _luma(self) -> Image:
        # Reading the plane in place costs nothing, where a conversion costs as much as decoding.
        frame = self.decoded
        if frame.format.name not in _EIGHT_BIT_LUMA_FORMATS:
            frame = frame.reformat(format="yuv420p")
        plane = frame.planes[0]
        rows = np.frombuffer(memoryview(plane), np.uint8).reshape(-1, plane.line_size)
        return rows[: plane.height, : plane.width]
