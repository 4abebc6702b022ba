"""The process that scores one capture. Both ways it speaks JSON, never pickle."""

import json
import math
import mmap
import os
import resource
import signal
import socket
from contextlib import suppress
from typing import Any, NoReturn

from scoring import score
from scoring.errors import CaptureError, CaptureTooLarge
from scoring.expected import Expected
from scoring.limits import MEGABYTE
from scoring.read.trace import parse_prompts


def main(channel: int) -> NoReturn:
    """Runs in a fresh fork, and must never return to its parent's code."""
    exit_code = 1
    try:
        # The parent's socket to the worker and the worker's log are not the child's to use.
        nowhere = os.open(os.devnull, os.O_RDWR)
        for standard in range(3):
            os.dup2(nowhere, standard)
        worker = socket.socket(fileno=channel)
        try:
            answer = _answer(json.load(worker.makefile("rb")))
        except Exception as error:
            worker.sendall(f"{type(error).__name__}: {error}".encode(errors="replace"))
        else:
            worker.sendall(json.dumps(answer).encode())
            exit_code = 0
    finally:
        os._exit(exit_code)


def _confine(deadline_seconds: float, memory_mb: int) -> None:
    # The worker holds the deadline; this ends a child whose worker and parent were both killed.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(math.ceil(deadline_seconds) + 5)
    # A core dump would hold the customer's face.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # macOS refuses to cap memory.
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_DATA, (memory_mb * MEGABYTE, memory_mb * MEGABYTE))
    # A cap below what is already loaded fails here. In FFmpeg it would read as a damaged file.
    mmap.mmap(-1, MEGABYTE, mmap.MAP_PRIVATE).close()


def _answer(request: dict[str, Any]) -> dict[str, Any]:
    _confine(request["deadline_seconds"], request["memory_mb"])
    os.environ["VERAPROOF_MODEL_DIR"] = request["model_dir"]
    expected = request["expected"]
    if expected:
        expected = Expected(**expected | {"prompts": parse_prompts(expected["prompts"])})
    try:
        return {"report": score(request["video"], request["imu"], expected).to_fields()}
    except CaptureError as error:
        too_large = isinstance(error, CaptureTooLarge)
        return {"error": {"code": error.code, "message": error.message, "too_large": too_large}}
