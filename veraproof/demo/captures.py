"""Variations of the two sandbox samples. A name says what was done, not what the engine finds."""

import io
import json
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import av
import cv2
import numpy as np

from scoring.challenge import Challenge
from sessions_app.capture import sample_captures

GENUINE, FORGED = sample_captures.NAMES


@dataclass(frozen=True)
class Capture:
    video: bytes
    imu: bytes
    challenge: Challenge
    sample_name: str = ""


def _video(sample: str, seconds: float = np.inf) -> bytes:
    """The sample's frames in a new container, as production refuses the sample's own file."""
    written = io.BytesIO()
    with (
        av.open(sample_captures.path(sample, "video")) as source,
        av.open(written, "w", format="webm") as target,
    ):
        stream = target.add_stream_from_template(source.streams.video[0])
        for packet in source.demux(video=0):
            if (
                packet.pts is not None
                and packet.time_base
                and packet.pts * packet.time_base < seconds
            ):
                packet.stream = stream
                target.mux(packet)
    return written.getvalue()


def _retouched(change: Callable[[Any], Any]) -> bytes:
    written = io.BytesIO()
    with (
        av.open(sample_captures.path(GENUINE, "video")) as source,
        av.open(written, "w", format="webm") as target,
    ):
        original = source.streams.video[0]
        stream = target.add_stream("libvpx", options={"deadline": "realtime", "cpu-used": "16"})
        assert isinstance(stream, av.VideoStream)
        stream.width, stream.height = original.width // 2, original.height // 2
        stream.bit_rate = 300_000
        assert original.time_base
        stream.codec_context.time_base = original.time_base
        for frame in source.decode(original):
            pixels = frame.to_ndarray(width=stream.width, height=stream.height, format="rgb24")
            changed = av.VideoFrame.from_ndarray(change(pixels), format="rgb24")
            changed.pts, changed.time_base = frame.pts, frame.time_base
            target.mux(stream.encode(changed))
        target.mux(stream.encode())
    return written.getvalue()


def _trace(sample: str, gyro_noise: float = 0) -> bytes:
    trace = json.loads(sample_captures.path(sample, "imu").read_bytes())
    rng = np.random.default_rng(0)
    for row in trace["samples"]:
        row["gyro"] = rng.normal(row["gyro"], gyro_noise).round(1).tolist()
    return json.dumps(trace).encode()


def _capture(video: bytes, imu: bytes | None = None, asked: str = GENUINE) -> Capture:
    return Capture(video, imu or _trace(asked), sample_captures.load(asked).challenge)


def _sample(name: str) -> Capture:
    video, imu = (sample_captures.path(name, field).read_bytes() for field in ("video", "imu"))
    return Capture(video, imu, sample_captures.load(name).challenge, name)


_RECIPES: dict[str, Callable[[], Capture]] = {
    "genuine": lambda: _capture(_video(GENUINE)),
    "noisy gyroscope": lambda: _capture(_video(GENUINE), _trace(GENUINE, gyro_noise=3)),
    "noisier gyroscope": lambda: _capture(_video(GENUINE), _trace(GENUINE, gyro_noise=4.5)),
    "darkened": lambda: _capture(_retouched(lambda pixels: pixels // 10)),
    "blurred": lambda: _capture(_retouched(lambda pixels: cv2.blur(pixels, (17, 17)))),
    "trimmed": lambda: _capture(_video(GENUINE, seconds=4)),
    "forged": lambda: _capture(_video(FORGED), asked=FORGED),
    "another's trace": lambda: _capture(_video(GENUINE), asked=FORGED),
    "genuine sample": lambda: _sample(GENUINE),
    "forged sample": lambda: _sample(FORGED),
}


@cache
def named(name: str) -> Capture:
    return _RECIPES[name]()
