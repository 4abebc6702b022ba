"""Brings a folder in line with what a tenant's reviewers have decided, one capture at a time."""

import shutil
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from django_scopes import scope
from tqdm import tqdm

from core.audit.services import audit
from core.exports import every_row
from sessions_app.storage import is_kept
from veraproof.captures import files, folder
from veraproof.captures.labels import Labelled, LeftOut, Selection


@dataclass
class Tally:
    labels: Counter[str] = field(default_factory=Counter)
    left_out: Counter[LeftOut] = field(default_factory=Counter)
    new: int = 0
    moved: int = 0
    removed: int = 0


def export(selection: Selection, root: Path) -> Tally:
    tally = Tally()
    with scope(tenant=selection.tenant), folder.claimed(root, selection.tenant) as draft:
        # First, so that a redaction reaches the folder even if the storage then fails.
        for earlier in root.glob("*/*/*/"):
            _revisit(earlier, selection, root, tally)
        folder.remove_empty_kinds(root)
        attempts = selection.attempts()
        rows = every_row(attempts, ["id"])
        for row in tqdm(rows, "Exporting", attempts.count(), unit="capture", disable=None):
            capture = selection.label(row["id"])
            if isinstance(capture, Labelled) and not files.is_complete(
                capture, root / capture.place
            ):
                capture = _add(capture, draft, root)
                tally.new += isinstance(capture, Labelled)
            if isinstance(capture, Labelled):
                tally.labels[capture.label] += 1
            elif capture:
                tally.left_out[capture] += 1
    return tally


def _revisit(earlier: Path, selection: Selection, root: Path, tally: Tally) -> None:
    about = files.description_in(earlier)
    if about.get("tenant_id") != str(selection.tenant.pk) or "attempt_id" not in about:
        return  # The operator's own.
    capture = selection.label(about["attempt_id"])
    if not isinstance(capture, Labelled):
        shutil.rmtree(earlier)
        tally.removed += 1
        return
    files.describe(capture, earlier)
    target = root / capture.place
    # By identity and not by name, which a file system may compare without its case.
    if not (target.exists() and target.samefile(earlier)):
        folder.move(earlier, target)
        tally.moved += 1


def _add(capture: Labelled, draft: Path, root: Path) -> Labelled | LeftOut:
    attempt, session = capture.attempt, capture.attempt.session
    shutil.rmtree(draft, ignore_errors=True)
    draft.mkdir()
    try:
        files.copy_capture(capture, draft)
    except files.Damaged:
        return LeftOut.DAMAGED if is_kept(session.pk) else LeftOut.ERASED
    audit(session.tenant_id, "session.video_exported", session.pk, attempt=attempt.number)
    folder.move(draft, root / capture.place)
    return capture
