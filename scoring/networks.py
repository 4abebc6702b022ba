"""The neural networks, and where they are kept."""

import os
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Network:
    file_name: str
    url: str
    sha256: str


FACE_FINDER = Network(
    "face_detection_yunet_2023mar.onnx",
    "https://huggingface.co/opencv/face_detection_yunet/resolve/"
    "3cc26e7f1014a5ee5d74a42acee58bafc9d0a310/face_detection_yunet_2023mar.onnx",
    "8f2383e4dd3cfbb4553ea8718107fc0423210dc964f9f4280604804ed2552fa4",
)
TEXTURE = Network(
    "MiniFASNetV2.onnx",
    "https://github.com/yakhyo/face-anti-spoofing/releases/download/weights/MiniFASNetV2.onnx",
    "b32929adc2d9c34b9486f8c4c7bc97c1b69bc0ea9befefc380e4faae4e463907",
)
FACE_MESH = Network(
    "face_landmark.tflite",
    "https://storage.googleapis.com/mediapipe-assets/face_landmark.tflite"
    "?generation=1676316347980492",
    "1055cb9d4a9ca8b8c688902a3a5194311138ba256bcc94e336d8373a5f30c814",
)
FACE_TEMPLATES = Network(
    "face_recognition_sface_2021dec_int8bq.onnx",
    "https://huggingface.co/opencv/face_recognition_sface/resolve/main/"
    "face_recognition_sface_2021dec_int8bq.onnx",
    "fb143eea07838aa532d1c95df5f69899974ea0140e1fba05e94204be13ed74ee",
)
NETWORKS = (FACE_FINDER, TEXTURE)


def model_dir() -> Path:
    data_dir = Path(_setting("VERAPROOF_DATA_DIR") or "veraproof-data")
    return Path(_setting("VERAPROOF_MODEL_DIR") or data_dir / "models").expanduser().resolve()


def installed(network: Network) -> Path | None:
    """The hash is not checked here, so that users may bring another export of a network."""
    path = model_dir() / network.file_name
    return path if os.path.isfile(path) else None  # noqa: PTH113 (Path.is_file can raise)


def _setting(name: str) -> str:
    return os.environ.get(name, "").strip()
