"""Writes I420 frames to video files."""

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

import av

from benchmarks.simulator.conditions import Conditions
from benchmarks.simulator.geometry import Array

MILLISECOND = Fraction(1, 1000)
# A negative speed is fixed. With a positive one VP8 adapts to the machine's load, and bytes vary.
VPX = {"deadline": "realtime", "lag-in-frames": "0", "g": "100"}
ENCODERS = {
    "vp8": ("libvpx", VPX | {"cpu-used": "-12"}),
    "vp9": ("libvpx-vp9", VPX | {"cpu-used": "8"}),
    "h264": ("libx264", {"preset": "ultrafast", "tune": "zerolatency", "g": "60"}),
}
SLOW_VPX = {"deadline": "good", "cpu-used": "1", "g": "1000"}
SLOW = {"vp8": SLOW_VPX, "vp9": SLOW_VPX, "h264": {"preset": "medium"}}
# Like a browser's recorder: streamed, so with no index and no duration in the header.
CONTAINERS = {
    "webm": {"live": "1", "fflags": "+bitexact"},
    "mp4": {"movflags": "frag_keyframe+empty_moov+default_base_moof", "fflags": "+bitexact"},
}


def write_video(
    folder: Path,
    frames: Iterable[tuple[int, Array]],
    given: Conditions,
    size: tuple[int, int] | None = None,
) -> Path:
    """Encode frames stamped in milliseconds."""
    container = "mp4" if given.codec == "h264" else "webm"
    path = folder / f"video.{container}"
    encoder, options = ENCODERS[given.codec]
    if not given.real_time:
        options = options | SLOW[given.codec]
    with av.open(str(path), "w", container_options=CONTAINERS[container]) as output:
        stream = output.add_stream(encoder, rate=round(given.fps), options=options)
        assert isinstance(stream, av.VideoStream)
        stream.width, stream.height = size or given.size
        stream.bit_rate = given.bitrate
        stream.time_base = stream.codec_context.time_base = MILLISECOND
        stream.codec_context.thread_count = 1
        for stamp, pixels in frames:
            frame = av.VideoFrame.from_numpy_buffer(pixels, format="yuv420p")
            frame.pts, frame.time_base = stamp, MILLISECOND
            output.mux(stream.encode(frame))
        output.mux(stream.encode())
    return path


def write_y4m(path: Path, frames: Iterable[Array], size: tuple[int, int], fps: int) -> None:
    with path.open("wb") as output:
        output.write(f"YUV4MPEG2 W{size[0]} H{size[1]} F{fps}:1 Ip A1:1 C420jpeg\n".encode())
        for pixels in frames:
            output.write(b"FRAME\n" + pixels.tobytes())
