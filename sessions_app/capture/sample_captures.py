"""The two captures that let an integrator finish a sandbox session without a phone."""

import hashlib
import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from scoring.challenge import Challenge
from scoring.read.trace import parse_prompts

FOLDER = Path(__file__).with_name("samples")
NAMES = ("genuine", "forged")
FILE_NAMES = {"video": "video.webm", "imu": "imu.json"}


@dataclass(frozen=True)
class Sample:
    camera: str
    challenge: Challenge
    hashes: dict[str, str]


def path(name: str, field: str) -> Path:
    return FOLDER / name / FILE_NAMES[field]


@cache
def load(name: str) -> Sample:
    files = {field: path(name, field).read_bytes() for field in FILE_NAMES}
    trace = json.loads(files["imu"])
    return Sample(
        camera=trace["camera"],
        challenge=Challenge(parse_prompts(trace["prompts"]), int(trace["duration_ms"])),
        hashes={field: hashlib.sha256(content).hexdigest() for field, content in files.items()},
    )


def is_sample_file(sha256: str) -> bool:
    return any(sha256 in load(name).hashes.values() for name in NAMES)
