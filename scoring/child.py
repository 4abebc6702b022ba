"""The process that `scoring.isolation` starts. Both ways it speaks JSON, never pickle."""

import json
import math
import resource
import signal
import sys
from contextlib import suppress
from typing import Any

from scoring import score
from scoring.errors import CaptureError, CaptureTooLarge
from scoring.expected import Expected
from scoring.limits import MEGABYTE
from scoring.trace import parse_prompts


def main() -> None:
    request = json.load(sys.stdin)
    _confine(request["deadline_seconds"], request["memory_mb"])
    json.dump(_answer(request), sys.stdout)


def _confine(deadline_seconds: float, memory_mb: int) -> None:
    # The parent holds the deadline; this ends a child whose parent was killed.
    signal.alarm(math.ceil(deadline_seconds) + 5)
    # A core dump would hold the customer's face.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    # macOS refuses to cap memory.
    with suppress(ValueError):
        resource.setrlimit(resource.RLIMIT_DATA, (memory_mb * MEGABYTE, memory_mb * MEGABYTE))


def _answer(request: dict[str, Any]) -> dict[str, Any]:
    expected = request["expected"]
    if expected:
        expected = Expected(**expected | {"prompts": parse_prompts(expected["prompts"])})
    try:
        return {"report": score(request["video"], request["imu"], expected).to_fields()}
    except CaptureError as error:
        too_large = isinstance(error, CaptureTooLarge)
        return {"error": {"code": error.code, "message": error.message, "too_large": too_large}}


if __name__ == "__main__":
    main()
