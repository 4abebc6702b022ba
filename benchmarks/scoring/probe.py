"""Measures one method in a fresh process: python -m benchmarks.scoring.probe METHOD VIDEO IMU N.

Each method imports only what it needs, so that its peak memory is its own.
"""

import json
import re
import resource
import sys
import time
from collections.abc import Callable
from pathlib import Path

Method = Callable[[Path, Path], str]


def engine() -> Method:
    import cv2

    from scoring.engine import score

    cv2.setNumThreads(1)
    return lambda video, imu: str(score(video, imu).verdict)


def textbook() -> Method:
    import cv2

    from benchmarks.scoring.textbook import THRESHOLD, correlation

    cv2.setNumThreads(1)
    return lambda video, imu: "pass" if correlation(video, imu) >= THRESHOLD else "fail"


def decoding() -> Method:
    import av
    import numpy  # noqa: F401 (PyAV would import it while the clock runs)

    def decode(video: Path, imu: Path) -> str:
        with av.open(str(video)) as container:
            container.streams.video[0].codec_context.thread_count = 1
            for frame in container.decode(video=0):
                frame.to_ndarray()
        return "-"

    return decode


def peak_megabytes() -> float:
    # On Linux ru_maxrss starts at the parent's size, which would hide a small child's.
    status = Path("/proc/self/status")
    if status.exists() and (found := re.search(r"VmHWM:\s*(\d+)", status.read_text())):
        return int(found[1]) * 1024 / 1e6
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def main(name: str, video: str, imu: str, repeats: str) -> None:
    method = {"engine": engine, "textbook": textbook, "decoding": decoding}[name]()
    seconds, peaks = [], []
    for _ in range(int(repeats)):
        start = time.process_time()
        verdict = method(Path(video), Path(imu))
        seconds.append(time.process_time() - start)
        peaks.append(peak_megabytes())
    times = {"seconds": min(seconds), "first_seconds": seconds[0]}
    print(json.dumps(times | {"megabytes": peaks[0], "verdict": verdict}))


if __name__ == "__main__":
    main(*sys.argv[1:])
