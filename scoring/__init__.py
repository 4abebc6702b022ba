"""Judges a capture: a video and the motion trace recorded with it. Never imports Django."""

from pathlib import Path

from scoring.expected import Expected
from scoring.report import Report


def score(
    video: Path | str, imu: Path | str | None = None, expected: Expected | None = None
) -> Report:
    """Raises `scoring.errors.CaptureError` for a capture that cannot be read.

    Without a trace the video is taken for a face's, and never passes.
    """
    # Imported here so that the web process can read traces without loading FFmpeg.
    from scoring import engine

    return engine.score(Path(video), None if imu is None else Path(imu), expected)
