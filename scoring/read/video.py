"""Streams a video's frames at their own times, and refuses what is past a limit."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

import av
from av.container import InputContainer

from scoring import limits
from scoring.errors import CaptureError, CaptureTooLarge, ErrorCode
from scoring.read import container
from scoring.read.frame import Frame, Orientation
from scoring.report import VideoInfo

CODECS = ("vp8", "vp9", "h264", "hevc", "av1")

_OPTIONS = {
    "codec_whitelist": ",".join((*CODECS, "libdav1d")),
    # Stops a decoder from allocating an oversized frame; the margin is for its padding.
    "max_pixels": str((limits.MAX_LONG_SIDE + 128) * (limits.MAX_SHORT_SIDE + 128)),
}

# Recorders start and stop a little late, and deliver their first frames in a burst.
_SLACK_SECONDS = 0.25


class Video:
    """Checks the file's packets when it is made, so that a refusal needs no decoding."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._frames = 0
        self._size = (0, 0)
        self._last_time = 0.0
        with self._open() as (source, stream):
            _require_frame_size(stream.codec_context.width, stream.codec_context.height)
            self._first_time, self.seconds, packets = _time_span(source, stream)
        self.frame_rate = packets / max(self.seconds, _SLACK_SECONDS)

    @property
    def info(self) -> VideoInfo:
        """What `frames` has decoded."""
        return VideoInfo(self._frames, round(self._last_time, 2), *self._size)

    def require_whole(self, needed_seconds: float) -> None:
        """A file that lost only its last moments is as good as a whole one."""
        if self._last_time < needed_seconds:
            with self._path.open("rb") as file:
                if container.ends_early(file):
                    raise _cut_off(f"it stops in the middle, after {self._last_time:.1f} s")

    def frames(self) -> Iterator[Frame]:
        # A clock that starts far from zero says nothing about when recording began.
        origin = 0.0 if 0 <= self._first_time <= 1 else self._first_time
        orientation = None
        self._frames = 0
        with self._open() as (source, stream):
            stream.codec_context.options = dict(_OPTIONS)
            stream.codec_context.thread_count = 1
            for decoded in _decode(source, stream):
                _require_frame_size(decoded.width, decoded.height)
                orientation = orientation or Orientation.of(decoded)
                frame = Frame(decoded.time - origin, decoded, orientation)
                self._size = self._size if self._frames else frame.size
                self._frames += 1
                self._last_time = max(self._last_time, frame.time)
                yield frame
            if not self._frames:
                raise self._undecodable("none of its frames can be decoded")

    @contextmanager
    def _open(self) -> Iterator[tuple[InputContainer, av.VideoStream]]:
        with _open_file(self._path) as file:
            demuxer = container.demuxer_for(file)
            if demuxer is None:
                raise _unreadable("it is not a WebM or MP4 file")
            try:
                with av.open(
                    file, "r", format=demuxer, options=_OPTIONS, metadata_errors="replace"
                ) as source:
                    yield source, self._picture_stream(source)
            except (av.FFmpegError, OSError) as error:
                raise self._undecodable("the file is damaged") from error

    def _picture_stream(self, source: InputContainer) -> av.VideoStream:
        if not source.streams.video:
            if not source.streams.audio:
                raise self._undecodable("it has no tracks")
            message = "The video has no picture: the file holds only audio."
            raise CaptureError(ErrorCode.VIDEO_MISSING_PICTURE, message)
        stream = source.streams.video[0]
        if not stream.codec_context or stream.codec_context.codec.canonical_name not in CODECS:
            raise _unreadable("its codec is not VP8, VP9, H.264, HEVC or AV1")
        return stream

    def _undecodable(self, problem: str) -> CaptureError:
        with self._path.open("rb") as file:
            if container.ends_early(file):
                return _cut_off("the end of the file is missing")
        return _unreadable(problem)


def _open_file(path: Path) -> BinaryIO:
    try:
        size = path.stat().st_size
        if size == 0:
            raise CaptureError(ErrorCode.VIDEO_EMPTY, "The video is empty.")
        limits.require_video_size(size)
        return path.open("rb")
    except OSError as error:
        raise _unreadable(str(error.strerror).lower()) from error


def _time_span(source: InputContainer, stream: av.VideoStream) -> tuple[float, float, int]:
    """The time of the first frame, the seconds from there to the last, and how many there are."""
    first, last, count = float("inf"), float("-inf"), 0
    for packet in source.demux(stream):
        if packet.pts is None or packet.time_base is None:
            continue
        time = float(packet.pts * packet.time_base)
        first, last, count = min(first, time), max(last, time), count + 1
        if last - first > limits.MAX_VIDEO_SECONDS + _SLACK_SECONDS:
            raise _too_large(f"is longer than the limit of {limits.MAX_VIDEO_SECONDS} s")
        if count > limits.MAX_FRAME_RATE * (limits.MAX_VIDEO_SECONDS + 1):
            break
    if not count:
        return 0.0, 0.0, 0
    if count > limits.MAX_FRAME_RATE * (last - first + _SLACK_SECONDS):
        raise _too_large(f"has more than the limit of {limits.MAX_FRAME_RATE} frames a second")
    return first, last - first, count


def _decode(source: InputContainer, stream: av.VideoStream) -> Iterator[av.VideoFrame]:
    for packet in source.demux(stream):
        try:
            frames = stream.decode(packet)
        except av.InvalidDataError:
            # One damaged frame need not cost the rest; the checks notice what is missing.
            continue
        yield from (frame for frame in frames if frame.pts is not None)


def _require_frame_size(width: int, height: int) -> None:
    if max(width, height) > limits.MAX_LONG_SIDE or min(width, height) > limits.MAX_SHORT_SIDE:
        limit = f"{limits.MAX_LONG_SIDE}x{limits.MAX_SHORT_SIDE}"
        raise _too_large(f"is {width}x{height}, larger than the limit of {limit}")


def _too_large(problem: str) -> CaptureError:
    return CaptureTooLarge(ErrorCode.VIDEO_TOO_LARGE, f"The video {problem}.")


def _unreadable(problem: str) -> CaptureError:
    return CaptureError(ErrorCode.VIDEO_UNREADABLE, f"The video cannot be read: {problem}.")


def _cut_off(problem: str) -> CaptureError:
    return CaptureError(ErrorCode.VIDEO_CUT_OFF, f"The video is cut off: {problem}.")
