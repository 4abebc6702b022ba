"""A frame is raw I420 pixels, so that the web process runs no decoder on a stranger's bytes."""

from typing import Any

SHORTEST_SIDE = 64
LONGEST_SIDE = 320
MOST_PIXELS = 240 * 320


def size_in_bytes(pixels: int) -> int:
    """A byte of brightness for each pixel, and two of colour for each four."""
    return pixels * 3 // 2


MAX_BYTES = size_in_bytes(MOST_PIXELS)


def describe(frame: bytes, width: int) -> dict[str, Any]:
    # Imported here so that a web process loads OpenCV only once somebody practises.
    import cv2
    import numpy as np

    from scoring.framing import assess

    planes = np.frombuffer(frame, np.uint8).reshape(-1, width)
    found = assess(cv2.cvtColor(planes, cv2.COLOR_YUV2BGR_I420))
    face, pose = found.face, found.pose
    return {
        "advice": found.advice,
        "face": face and _rounded(x=face.centre.real, y=face.centre.imag),
        "pose": pose and _rounded(yaw=pose[0], pitch=pose[1]),
    }


def _rounded(**numbers: float) -> dict[str, float]:
    return {name: round(float(number), 1) for name, number in numbers.items()}
