"""Scores in a child process, so that a file which breaks FFmpeg costs only its own attempt."""

import json
import os
import signal
import subprocess
import sys
from dataclasses import asdict
from pathlib import Path

from scoring.errors import CaptureError, CaptureTooLarge, ErrorCode
from scoring.expected import Expected
from scoring.networks import model_dir
from scoring.report import Report

DEADLINE_SECONDS = 60
MEMORY_MB = 2048

# The child gets none of the server's secrets.
_INHERITED = ("PATH", "LANG", "LC_", "LD_LIBRARY_PATH", "PYTHON", "OPENBLAS_", "SYSTEMROOT", "HOME")
_ONE_THREAD = dict.fromkeys(
    ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"), "1"
)


class ScoringInterrupted(Exception):
    """The machine stopped the child. The capture is not at fault, so it can be scored again."""


def score_isolated(
    video: Path,
    imu: Path,
    expected: Expected | None = None,
    deadline_seconds: float = DEADLINE_SECONDS,
    memory_mb: int = MEMORY_MB,
) -> Report:
    request = {
        "video": str(video.absolute()),
        "imu": str(imu.absolute()),
        "expected": expected and asdict(expected),
        "deadline_seconds": deadline_seconds,
        "memory_mb": memory_mb,
    }
    inherited = {name: value for name, value in os.environ.items() if name.startswith(_INHERITED)}
    try:
        child = subprocess.run(
            [sys.executable, "-m", "scoring.child"],
            input=json.dumps(request).encode(),
            capture_output=True,
            timeout=deadline_seconds,
            env=inherited | _ONE_THREAD | {"VERAPROOF_MODEL_DIR": str(model_dir())},
            cwd=Path(__file__).parent.parent,
            # Ctrl-C in the server's terminal must not look like a crash.
            start_new_session=True,
        )
    except subprocess.TimeoutExpired:
        message = f"The video took longer than {deadline_seconds:g} s to decode."
        raise CaptureError(ErrorCode.DECODER_TIMED_OUT, message) from None
    return _report_from(child)


def _report_from(child: subprocess.CompletedProcess[bytes]) -> Report:
    if child.returncode == -signal.SIGTERM:
        raise ScoringInterrupted
    if child.returncode != 0:
        last_words = child.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        message = "The video cannot be read: its decoder crashed or ran out of memory."
        cause = RuntimeError(f"exit code {child.returncode}: {last_words[:200]}")
        raise CaptureError(ErrorCode.DECODER_CRASHED, message) from cause
    answer = json.loads(child.stdout)
    if error := answer.get("error"):
        kind = CaptureTooLarge if error["too_large"] else CaptureError
        raise kind(ErrorCode(error["code"]), error["message"])
    return Report.from_fields(answer["report"])
