"""The three files of one exported capture."""

import hashlib
import json
import shutil
from pathlib import Path, PurePosixPath
from typing import Any

from django.core.files.storage import default_storage

from veraproof.captures.labels import Labelled

ABOUT = "capture.json"
TRACE = "imu.json"


class Damaged(Exception):
    """A stored file is gone, or is not the one that the phone sealed."""


def copy_capture(capture: Labelled, folder: Path) -> None:
    attempt = capture.attempt
    _copy(attempt.video_key, attempt.video_sha256, folder / _video_name(capture))
    _copy(attempt.imu_key, attempt.imu_sha256, folder / TRACE)
    sent = (folder / TRACE).read_bytes()
    try:
        text = sent.decode(json.detect_encoding(sent), errors="replace")
        # As lenient as the upload was. Whatever follows the object is padding.
        trace, _ = json.JSONDecoder().raw_decode(text, text.index("{"))
    except ValueError as error:
        raise Damaged from error
    # The server scores by what it asked for, whatever the trace says of itself.
    trace |= {"camera": attempt.camera, "prompts": attempt.prompts}
    (folder / TRACE).write_text(json.dumps(trace, separators=(",", ":")), encoding="utf-8")
    describe(capture, folder)


def is_complete(capture: Labelled, folder: Path) -> bool:
    return all((folder / name).is_file() for name in (_video_name(capture), TRACE, ABOUT))


def describe(capture: Labelled, folder: Path) -> None:
    attempt = capture.attempt
    about = {
        "device": capture.device,
        "platform": attempt.platform,
        "duration_ms": attempt.duration_ms,
        "verdict_on_server": attempt.outcome,
        "tenant_id": str(attempt.session.tenant_id),
        "session_id": str(attempt.session_id),
        "attempt_id": str(attempt.pk),
    }
    draft = folder / f".{ABOUT}"
    draft.write_text(json.dumps(about, indent=1) + "\n", encoding="utf-8")
    draft.replace(folder / ABOUT)


def description_in(folder: Path) -> dict[str, Any]:
    try:
        about = json.loads((folder / ABOUT).read_bytes())
    except (FileNotFoundError, NotADirectoryError, ValueError):
        return {}
    return about if isinstance(about, dict) else {}


def _video_name(capture: Labelled) -> str:
    return f"video{PurePosixPath(capture.attempt.video_key).suffix}"


def _copy(key: str, sha256: str, target: Path) -> None:
    with target.open("w+b") as copy:
        try:
            with default_storage.open(key) as stored:
                shutil.copyfileobj(stored, copy)
        except FileNotFoundError as error:
            raise Damaged from error
        copy.seek(0)
        if hashlib.file_digest(copy, "sha256").hexdigest() != sha256:
            raise Damaged
