"""Why a capture could not be read."""

from enum import StrEnum


class ErrorCode(StrEnum):
    VIDEO_EMPTY = "video_empty"
    VIDEO_UNREADABLE = "video_unreadable"
    VIDEO_CUT_OFF = "video_cut_off"
    VIDEO_MISSING_PICTURE = "video_missing_picture"
    VIDEO_TOO_LARGE = "video_too_large"
    TRACE_EMPTY = "trace_empty"
    TRACE_INVALID = "trace_invalid"
    TRACE_UNORDERED = "trace_unordered"
    TRACE_TOO_LARGE = "trace_too_large"
    DECODER_CRASHED = "decoder_crashed"
    DECODER_TIMED_OUT = "decoder_timed_out"


class CaptureError(Exception):
    """The message is one line that names the cause, and is safe to show and to log."""

    def __init__(self, code: ErrorCode, message: str) -> None:
        super().__init__(code, message)
        self.code = code
        self.message = message

    def __str__(self) -> str:
        return self.message


class CaptureTooLarge(CaptureError):
    """The capture is past one of the limits in `scoring.limits`."""
