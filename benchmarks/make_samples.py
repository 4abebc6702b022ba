"""Write the sandbox's two sample captures: python -m benchmarks.make_samples."""

from pathlib import Path

from benchmarks.simulator import Capture, simulate

FOLDER = Path(__file__).parents[1] / "sessions_app" / "capture" / "samples"
# A well-lit room and a lively hand, so that the shake survives a bit rate this low.
CONDITIONS = {
    "codec": "vp8",
    "bitrate": 400_000,
    "real_time": False,
    "light": 1.0,
    "noise": 0.6,
    "shutter": 0.008,
    "tremor": 2.0,
    "distance": 0.36,
    "focal": 510,
    "arc": 0.8,
    "tilt": 10,
}


def samples() -> dict[str, Capture]:
    return {
        "genuine": simulate("normal", 2, None, **CONDITIONS),
        "forged": simulate("mimic", 1, None, **CONDITIONS),
    }


if __name__ == "__main__":
    for name, capture in samples().items():
        print(*capture.write(FOLDER / name), sep="\n")
