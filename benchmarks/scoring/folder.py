"""Labelled captures: FOLDER/LABEL/KIND/NAME/{video.*,imu.json}, and maybe capture.json."""

import json
from pathlib import Path
from typing import get_args

from benchmarks.scoring.case import Case
from benchmarks.simulator import Label
from scoring.limits import MAX_VIDEO_SECONDS

LABELS: dict[str, Label] = {label: label for label in get_args(Label)}
LAYOUT = "FOLDER/{genuine,attack,unusable}/KIND/NAME/ with video.* and imu.json in it"


class FolderError(Exception):
    """The message says what to change."""


def read_folder(root: Path) -> list[Case]:
    if not root.is_dir():
        raise FolderError(f"{root} is not a folder.")
    cases = []
    for group in _folders(root):
        if (label := LABELS.get(tidy(group.name))) is None:
            raise FolderError(f"{group} is not a label. Expected {LAYOUT}.")
        for kind in _folders(group):
            cases += [_case(label, tidy(kind.name), each) for each in _folders(kind)]
    if not cases:
        raise FolderError(f"{root} holds no captures. Expected {LAYOUT}.")
    return cases


def tidy(name: str) -> str:
    return "_".join(name.lower().replace("-", " ").split())


def _case(label: Label, kind: str, folder: Path) -> Case:
    path = next((each for each in folder.glob("*") if each.name.lower() == "capture.json"), None)
    try:
        about = json.loads(path.read_bytes()) if path else {}
    except (OSError, ValueError) as error:
        raise FolderError(f"Cannot read {path}: {error}.") from None
    if not isinstance(about, dict) or not isinstance(about.get("device"), str | None):
        raise FolderError(f'{path} must be an object such as {{"device": "Pixel 8"}}.')
    duration, longest = about.get("duration_ms"), MAX_VIDEO_SECONDS * 1000
    if duration is not None and not (type(duration) is int and 0 < duration <= longest):
        raise FolderError(f'{path} needs "duration_ms" to be a whole number from 1 to {longest}.')
    # A partner's metadata names the device, and must not steer the terminal.
    printable = "".join(each if each.isprintable() else " " for each in about.get("device") or "")
    return Case(label, kind, folder.name, folder, " ".join(printable.split()) or None, duration)


def _folders(parent: Path) -> list[Path]:
    """Without what file managers and archivers leave behind."""
    try:
        paths = sorted(path for path in parent.iterdir() if not path.name.startswith((".", "__")))
    except OSError as error:
        raise FolderError(f"Cannot read {parent}: {error.strerror}.") from None
    for path in paths:
        if path.is_file() and (path.name.lower() == "imu.json" or path.stem.lower() == "video"):
            raise FolderError(f"{path} is not deep enough. Expected {LAYOUT}.")
    return [path for path in paths if path.is_dir()]
