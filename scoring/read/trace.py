"""Reads a motion trace. Nothing here touches FFmpeg, so the web process may call it."""

import io
import json
import math
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from scoring import limits
from scoring.arrays import Floats
from scoring.challenge import Move, Prompt
from scoring.errors import CaptureError, ErrorCode
from scoring.read.container import demuxer_for

SCREEN_ANGLES = (0, 90, 180, 270)
MAX_PROMPTS = 100

# Across a longer gap between readings or frames, the turn is unknown.
MAX_GAP_SECONDS = 0.25

# Far past the range of any phone's sensors; the bounds only keep the arithmetic finite.
MAX_READING = 1e5
# A sensor's clock can count from 1970, even in nanoseconds.
MAX_TIME_MS = 1e19

_Choice = TypeVar("_Choice", bound=StrEnum)


class Camera(StrEnum):
    USER = "user"
    ENVIRONMENT = "environment"


@dataclass(frozen=True, eq=False)
class Trace:
    camera: Camera
    screen_angle: int
    prompts: tuple[Prompt, ...]
    times: Floats
    """Seconds since the recorder started, strictly increasing."""
    gyro: Floats
    """Degrees per second about the device's axes, one row for each time."""
    accel: Floats | None
    """m/s² with gravity, one row for each time."""

    @property
    def silent_seconds(self) -> float:
        gaps = np.diff(self.times)
        return float(gaps[gaps >= MAX_GAP_SECONDS].sum())


NO_TRACE = Trace(Camera.USER, 0, (), np.zeros(0), np.zeros((0, 3)), None)


def read_trace(path: Path) -> Trace:
    try:
        with path.open("rb") as file:
            return parse_trace(file.read(limits.MAX_TRACE_BYTES + 1))
    except OSError as error:
        raise _invalid(f"cannot be opened: {error.strerror}") from error


def parse_trace(data: bytes) -> Trace:
    limits.require_trace_size(len(data))
    document = _load_object(data)
    if document.get("version", 1) not in (1, "1"):
        raise _invalid('has a "version" other than 1, the only one that this release reads')
    times, gyro, accel = _samples(document.get("samples"))
    return Trace(
        camera=_choice(Camera, document.get("camera"), "camera"),
        screen_angle=_screen_angle(document.get("screen_angle")),
        prompts=parse_prompts(document.get("prompts")),
        times=times,
        gyro=gyro,
        accel=accel,
    )


def parse_prompts(rows: Any) -> tuple[Prompt, ...]:
    if rows is None:
        return ()
    if not isinstance(rows, list) or len(rows) > MAX_PROMPTS:
        raise _invalid(f'needs "prompts" to be a list of at most {MAX_PROMPTS} entries')
    prompts: list[Prompt] = []
    for index, row in enumerate(rows):
        place = f"prompts[{index}]"
        t = _time(row, place, prompts[-1].t if prompts else None)
        prompts.append(Prompt(t, _choice(Move, row.get("move"), f"{place}.move")))
    return tuple(prompts)


def _invalid(problem: str, code: ErrorCode = ErrorCode.TRACE_INVALID) -> CaptureError:
    return CaptureError(code, f"The motion trace {problem}.")


def _load_object(data: bytes) -> dict[str, Any]:
    if demuxer_for(io.BytesIO(data)):
        raise _invalid("is a video: the two files are swapped")
    # Every field that is read is ASCII, so a stray byte in another one does no harm.
    text = data.decode(json.detect_encoding(data), errors="replace").strip("\ufeff\x1a \t\r\n")
    if not text:
        raise _invalid("is empty", ErrorCode.TRACE_EMPTY)
    try:
        document = json.loads(text, parse_int=float)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise _invalid(f"is not valid JSON at {place}: {error.msg}") from error
    except RecursionError as error:
        raise _invalid("is nested too deeply") from error
    if not isinstance(document, dict):
        raise _invalid('must be a JSON object with "camera" and "samples"')
    return document


def _choice(choices: type[_Choice], value: Any, place: str) -> _Choice:
    try:
        return choices(str(value).strip().lower())
    except ValueError:
        raise _invalid(f'needs "{place}" to be one of: {", ".join(choices)}') from None


def _screen_angle(value: Any) -> int:
    # Older iPhones report 270 as -90.
    angle = 0 if value is None else _number(value, "screen_angle", MAX_READING) % 360
    if angle not in SCREEN_ANGLES:
        raise _invalid('needs "screen_angle" to be 0, 90, 180 or 270')
    return int(angle)


def _number(value: Any, place: str, bound: float) -> float:
    if value is None:
        # JSON.stringify writes NaN as null.
        raise _invalid(f"holds no number at {place}: it is missing, null or NaN")
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise _invalid(f"holds something other than a number at {place}")
    if math.isnan(value):
        raise _invalid(f"holds NaN at {place}")
    if abs(value) > bound:
        raise _invalid(f"holds {value:g} at {place}, outside the range of ±{bound:,.0f}")
    return value


def _time(row: Any, place: str, previous: float | None) -> float:
    if not isinstance(row, dict):
        raise _invalid(f"needs {place} to be an object")
    t = _number(row.get("t"), f"{place}.t", MAX_TIME_MS)
    if previous is not None and t < previous:
        problem = f"is out of time order: {place} at {t:g} ms follows one at {previous:g} ms"
        raise _invalid(problem, ErrorCode.TRACE_UNORDERED)
    return t


def _vector(value: Any, place: str) -> list[float]:
    if not isinstance(value, list) or len(value) != 3:
        raise _invalid(f"needs {place} to be a list of three numbers")
    if all(type(part) is float and abs(part) <= MAX_READING for part in value):
        return value
    return [_number(part, place, MAX_READING) for part in value]


def _samples(rows: Any) -> tuple[Floats, Floats, Floats | None]:
    if not rows:
        raise _invalid('is empty: it has no "samples"', ErrorCode.TRACE_EMPTY)
    if not isinstance(rows, list):
        raise _invalid('needs "samples" to be a list')
    times: list[float] = []
    gyro = []
    accel = []
    for index, row in enumerate(rows):
        place = f"samples[{index}]"
        times.append(_time(row, place, times[-1] if times else None))
        gyro.append(_vector(row.get("gyro"), f"{place}.gyro"))
        has_accel = row.get("accel") not in (None, [None, None, None])
        accel.append(_vector(row["accel"], f"{place}.accel") if has_accel else [math.nan] * 3)
    # Browsers coarsen their clocks, so two events can carry one stamp.
    seconds, first = np.unique(np.round(np.array(times) / 1000, 6), return_index=True)
    return seconds, np.array(gyro)[first], _without_gaps(seconds, np.array(accel)[first])


def _without_gaps(times: Floats, accel: Floats) -> Floats | None:
    """The accelerometer can start a few events after the gyroscope."""
    present = ~np.isnan(accel[:, 0])
    if present.mean() < 0.5:
        return None
    return np.column_stack([np.interp(times, times[present], axis[present]) for axis in accel.T])
