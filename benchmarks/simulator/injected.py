"""Attacks that submit the video of another capture."""

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.simulator.capture import Capture, random_stream, write_trace
from benchmarks.simulator.geometry import Array
from benchmarks.simulator.hand import Hold


@dataclass(frozen=True)
class Injected(Capture):
    """The source's video, with the trace of a phone that is still or that mimics it."""

    source: Capture

    def write(self, folder: Path | str) -> tuple[Path, Path]:
        with TemporaryDirectory() as scratch:
            return self.write_from(self.source.write(scratch)[0], Path(folder))

    def write_from(self, video: Path, folder: Path) -> tuple[Path, Path]:
        """As `write`, given the file that the source has written already."""
        imu = write_trace(folder, self.trace)
        return place_video(video, folder), imu

    @cached_property
    def holds(self) -> tuple[Hold, Hold]:
        source = self.source
        return self._answer(source.challenge, random_stream(source.kind, source.seed, "hand"))

    def recording(self) -> Iterator[tuple[int, Array]]:
        return self.source.recording()

    def film(self, moments: Array) -> Iterator[Array]:
        return self.source.film(moments)


class OtherChallenge(Injected):
    """The source's video and readings, in answer to prompts for other moves."""

    def samples(self) -> list[dict[str, Any]]:
        return self.source.samples()


def place_video(video: Path, folder: Path) -> Path:
    """Link where the file system allows it, to save space."""
    target = folder / video.name
    target.unlink(missing_ok=True)
    try:
        target.hardlink_to(video)
    except OSError:
        shutil.copyfile(video, target)
    return target
