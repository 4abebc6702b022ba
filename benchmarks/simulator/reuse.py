"""A genuine capture that is submitted a second time."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import av
import numpy as np

from benchmarks.simulator import encode
from benchmarks.simulator.capture import write_trace
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.injected import Injected

CODECS = ("vp8", "vp9", "h264")


class Reuse(Injected):
    """By seed: byte for byte, re-encoded, or trimmed and re-encoded. Only the files are changed,
    so `frames` gives the source's."""

    @cached_property
    def trim_ms(self) -> int:
        """Cut from the start, while the phone is still at rest."""
        return int(self._rng("trim").integers(200, 500)) if self.seed % 3 == 2 else 0

    @cached_property
    def trace(self) -> dict[str, Any]:
        trace, trim = self.source.trace, self.trim_ms
        if self.seed % 3 == 0:
            return trace
        rng = self._rng("sensors")
        # Half of these forgers also disturb the readings, so that no row is the same.
        noise = 0.1 * (self.seed % 2)

        def disturbed(values: list[float]) -> list[float]:
            return list((np.round(values + rng.normal(0, noise, 3), 1) + 0.0).tolist())

        return trace | {
            "duration_ms": trace["duration_ms"] - trim,
            "prompts": [each | {"t": max(each["t"] - trim, 0)} for each in trace["prompts"]],
            "samples": [
                {
                    "t": round(each["t"] - trim, 1),
                    "gyro": disturbed(each["gyro"]),
                    "accel": disturbed(each["accel"]),
                }
                for each in trace["samples"]
                if each["t"] >= trim
            ],
        }

    def write_from(self, video: Path, folder: Path) -> tuple[Path, Path]:
        if self.seed % 3 == 0:
            return super().write_from(video, folder)
        imu, rng = write_trace(folder, self.trace), self._rng("encoder")
        others = [codec for codec in CODECS if codec != self.conditions.codec]
        changes: dict[str, Any] = {"codec": others[rng.integers(2)]}
        given = replace(self.conditions, bitrate=int(rng.integers(600_000, 1_500_000)), **changes)
        scale = rng.choice([0.75, 0.9, 1])
        size = round(given.size[0] * scale), round(given.size[1] * scale)
        return encode.write_video(folder, self._trimmed(video, size), given, size), imu

    def _trimmed(self, video: Path, size: tuple[int, int]) -> Iterator[tuple[int, Array]]:
        start = None
        with av.open(str(video)) as container:
            container.streams.video[0].codec_context.thread_count = 1
            for frame in container.decode(video=0):
                stamp = round(frame.time * 1000)
                if stamp >= self.trim_ms:
                    start = stamp if start is None else start
                    yield stamp - start, frame.reformat(*size, "yuv420p").to_ndarray()
