"""Scores in a child process, so that a file which breaks FFmpeg costs only its own attempt."""

import json
import signal
from dataclasses import asdict
from pathlib import Path

from scoring.errors import CaptureError, CaptureTooLarge, ErrorCode
from scoring.expected import Expected
from scoring.isolation.nurseries import Ending, run_in_child
from scoring.networks import model_dir
from scoring.report import Report

DEADLINE_SECONDS = 60
MEMORY_MB = 2048


class ScoringInterrupted(Exception):
    """The machine stopped the child. The capture is not at fault, so it can be scored again."""


def score_isolated(
    video: Path,
    imu: Path | None = None,
    expected: Expected | None = None,
    deadline_seconds: float = DEADLINE_SECONDS,
    memory_mb: int = MEMORY_MB,
) -> Report:
    request = {
        "video": str(video.absolute()),
        "imu": imu and str(imu.absolute()),
        "expected": expected and asdict(expected),
        "deadline_seconds": deadline_seconds,
        "memory_mb": memory_mb,
        "model_dir": str(model_dir()),
    }
    try:
        ending = run_in_child(json.dumps(request).encode(), deadline_seconds)
    except TimeoutError:
        message = f"The video took longer than {deadline_seconds:g} s to decode."
        raise CaptureError(ErrorCode.DECODER_TIMED_OUT, message) from None
    except ConnectionError as error:
        raise ScoringInterrupted from error
    return _report_from(ending)


def _report_from(child: Ending) -> Report:
    if child.exit_code == -signal.SIGTERM:
        raise ScoringInterrupted
    if child.exit_code != 0:
        # A child that a signal ended may have sent part of a report, which must not be logged.
        last_words = child.output[:200].decode(errors="replace") if child.exit_code > 0 else ""
        message = "The video cannot be read: its decoder crashed or ran out of memory."
        cause = RuntimeError(f"exit code {child.exit_code}: {last_words}")
        raise CaptureError(ErrorCode.DECODER_CRASHED, message) from cause
    answer = json.loads(child.output)
    if error := answer.get("error"):
        kind = CaptureTooLarge if error["too_large"] else CaptureError
        raise kind(ErrorCode(error["code"]), error["message"])
    return Report.from_fields(answer["report"])
