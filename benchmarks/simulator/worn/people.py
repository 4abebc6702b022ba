"""Which clips of a folder can be worn, and which of them show one person."""

from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

import cv2
import numpy as np

from benchmarks.simulator.geometry import Array
from benchmarks.simulator.worn.clip import ClipError, find_face, read_frames
from scoring import networks

SUFFIXES = {".webm", ".mp4", ".mov", ".m4v", ".mkv", ".avi", ".mpg", ".mpeg", ".ogv"}
# Far above what strangers reach, so that look-alikes still count as two people.
SAME_PERSON = 0.6
SEARCHED_FRAMES = 30


@dataclass
class Cast:
    people: list[list[Path]] = field(default_factory=list)
    """Each person's clips, in the order of their names."""
    left_out: list[str] = field(default_factory=list)


def videos_in(folder: Path) -> list[Path]:
    found = (path for path in folder.iterdir() if path.suffix.lower() in SUFFIXES)
    return sorted(path.resolve() for path in found if not path.name.startswith("."))


def read_cast(folder: Path) -> Cast:
    """Needs SFace, besides the networks that wearing a clip needs."""
    model = networks.installed(networks.FACE_TEMPLATES)
    if not model:
        raise ClipError(f"Telling people apart needs {networks.FACE_TEMPLATES.file_name}.")
    recogniser = cv2.FaceRecognizerSF.create(str(model), "")
    cast = Cast()
    templates: list[Array] = []
    for clip in videos_in(folder):
        try:
            template = _template(recogniser, clip)
        except ClipError as error:
            cast.left_out.append(str(error))
            continue
        likeness = [float(known @ template) for known in templates]
        if max(likeness, default=0) >= SAME_PERSON:
            cast.people[int(np.argmax(likeness))].append(clip)
        else:
            cast.people.append([clip])
            templates.append(template)
    return cast


def _template(recogniser: cv2.FaceRecognizerSF, clip: Path) -> Array:
    for _, picture in islice(read_frames(clip), SEARCHED_FRAMES):
        if (row := find_face(picture)) is not None:
            template = recogniser.feature(recogniser.alignCrop(picture, row)).ravel()
            return np.asarray(template / np.linalg.norm(template))
    raise ClipError(f"{clip} shows no face at its start.")
