"""An honest capture, as a faulty device writes it."""

from itertools import chain
from pathlib import Path

import cv2

from benchmarks.simulator import encode
from benchmarks.simulator.capture import Capture, write_trace
from benchmarks.simulator.quirks import TRACE_QUIRKS, VIDEO_QUIRKS

NAMES = [*TRACE_QUIRKS, *VIDEO_QUIRKS]
# Shares no factor with the number of names, so that a few seeds in a row meet faults of all kinds.
STRIDE = 13


class OddDevice(Capture):
    """Only the files have the fault; `trace` and `frames` stay what really happened."""

    @property
    def quirk(self) -> str:
        return NAMES[self.seed * STRIDE % len(NAMES)]

    def write(self, folder: Path | str) -> tuple[Path, Path]:
        if self.quirk in TRACE_QUIRKS:
            video, _ = super().write(folder)
            return video, write_trace(Path(folder), TRACE_QUIRKS[self.quirk](self.trace))
        imu, change = write_trace(Path(folder), self.trace), VIDEO_QUIRKS[self.quirk]
        frames = (
            (round(time * 1000), cv2.cvtColor(change(time, image), cv2.COLOR_BGR2YUV_I420))
            for time, image in self.frames()
        )
        first = next(frames)
        size = first[1].shape[1], first[1].shape[0] * 2 // 3
        return encode.write_video(imu.parent, chain([first], frames), self.conditions, size), imu
