"""Anybody's labelled captures: FOLDER/LABEL/KIND/NAME/{video.*,imu.json}."""

from pathlib import Path
from typing import get_args

from benchmarks.scoring.case import Case
from benchmarks.simulator import Label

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
            cases += [Case(label, tidy(kind.name), each.name, each) for each in _folders(kind)]
    if not cases:
        raise FolderError(f"{root} holds no captures. Expected {LAYOUT}.")
    return cases


def tidy(name: str) -> str:
    return "_".join(name.lower().replace("-", " ").split())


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
