"""The neural networks, and where they are kept."""

import os
import sys
from dataclasses import dataclass
from pathlib import Path

# The Docker image keeps its copies here, where no volume hides them.
BUILT_IN = Path(sys.prefix) / "share" / "veraproof" / "models"


@dataclass(frozen=True)
class Network:
    file_name: str
    url: str
    sha256: str
    job: str = ""
    """What is off without it."""
    other_urls: tuple[str, ...] = ()
    other_sha256: tuple[str, ...] = ()
    """Other exports of the same weights, which a mirror may hold."""


FACE_FINDER = Network(
    "face_detection_yunet_2023mar.onnx",
    "https://huggingface.co/opencv/face_detection_yunet/resolve/"
    "3cc26e7f1014a5ee5d74a42acee58bafc9d0a310/face_detection_yunet_2023mar.onnx",
    "8f2383e4dd3cfbb4553ea8718107fc0423210dc964f9f4280604804ed2552fa4",
    job="Finding faces reliably (a simpler finder stands in)",
)
TEXTURE = Network(
    "MiniFASNetV2.onnx",
    "https://github.com/yakhyo/face-anti-spoofing/releases/download/weights/MiniFASNetV2.onnx",
    "b32929adc2d9c34b9486f8c4c7bc97c1b69bc0ea9befefc380e4faae4e463907",
    job="Telling skin from a print or a screen (the texture check)",
    other_sha256=("f0616a1c7123d4978623910241b812943d2d5bba032eac26cc0416764517ef4a",),
)
FACE_MESH = Network(
    "face_landmark.tflite",
    "https://storage.googleapis.com/mediapipe-assets/face_landmark.tflite"
    "?generation=1676316347980492",
    "1055cb9d4a9ca8b8c688902a3a5194311138ba256bcc94e336d8373a5f30c814",
    job="Choosing frontal views of a face, and noticing a covered nose or mouth",
)
FACE_TEMPLATES = Network(
    "face_recognition_sface_2021dec_int8bq.onnx",
    "https://huggingface.co/opencv/face_recognition_sface/resolve/main/"
    "face_recognition_sface_2021dec_int8bq.onnx",
    "fb143eea07838aa532d1c95df5f69899974ea0140e1fba05e94204be13ed74ee",
    job="Telling two people apart within a capture (in the continuity check)",
    other_urls=(
        "https://github.com/opencv/opencv_zoo/raw/main/models/face_recognition_sface/"
        "face_recognition_sface_2021dec_int8bq.onnx",
    ),
)
NETWORKS = (FACE_FINDER, TEXTURE, FACE_MESH, FACE_TEMPLATES)


def model_dir() -> Path:
    data_dir = Path(_setting("VERAPROOF_DATA_DIR") or "veraproof-data")
    return Path(_setting("VERAPROOF_MODEL_DIR") or data_dir / "models").expanduser().resolve()


def installed(network: Network) -> Path | None:
    """The hash is not checked here, so that users may bring another export of a network."""
    paths = (folder / network.file_name for folder in (model_dir(), BUILT_IN))
    return next(filter(os.path.isfile, paths), None)  # Path.is_file can raise.


def missing() -> list[Network]:
    return [network for network in NETWORKS if not installed(network)]


def jobs_off() -> list[str]:
    """The other networks look where the finder points, so they are idle without it."""
    absent = missing()
    return [network.job for network in (NETWORKS if FACE_FINDER in absent else absent)]


def _setting(name: str) -> str:
    return os.environ.get(name, "").strip()
