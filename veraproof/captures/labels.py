"""Which captures a reviewer has labelled, and as what."""

import re
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from pathlib import Path
from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery

from accounts.models import Tenant
from scoring.report import Outcome
from scoring.reuse.check import REUSE
from sessions_app.capture.sample_captures import is_sample_file
from sessions_app.models import Attempt, Decision, Platform
from sessions_app.review.models import DecisionRecord, Source

LABELS: dict[str, str] = {Decision.APPROVED: "genuine", Decision.DECLINED: "attack"}
# A key decides for a reviewer who works in the partner's own tool.
_REVIEWERS = (Source.USER, Source.API_KEY)
_LONGEST_NAME = 40


class LeftOut(StrEnum):
    SAMPLE = "a sandbox sample"
    ERASED = "redacted, or deleted by retention"
    UNDECIDED = "not decided yet"
    # Such a label follows from the verdict, so the engine would be marking its own work.
    AUTOMATIC = "decided by the verdict or a rule, and by no reviewer"
    DAMAGED = "lost or damaged in storage"


@dataclass(frozen=True)
class Labelled:
    attempt: Attempt
    label: str
    kind: str
    device: str

    @property
    def place(self) -> Path:
        return Path(self.label, self.kind, f"{self.attempt.session_id}-{self.attempt.number}")


@dataclass(frozen=True)
class Selection:
    tenant: Tenant
    environment: str | None = None
    since: date | None = None
    device_key: str = "device"
    kind_key: str = "kind"

    def attempts(self) -> QuerySet[Attempt]:
        """Those whose capture arrived."""
        latest = DecisionRecord.objects.filter(session=OuterRef("session")).order_by("-version")
        found = Attempt.objects.filter(session__tenant=self.tenant, uploaded_at__isnull=False)
        if self.environment:
            found = found.filter(session__environment=self.environment)
        if self.since:
            found = found.filter(session__created_at__date__gte=self.since)
        found = found.annotate(decided_by=Subquery(latest.values("source")[:1]))
        return found.select_related("session")

    def label(self, attempt_id: str) -> Labelled | LeftOut | None:
        """As things stand now, since a long export can be overtaken. None if it is not selected."""
        if (attempt := self.attempts().filter(pk=attempt_id).first()) is None:
            return None
        session = attempt.session
        if attempt.sample or is_sample_file(attempt.video_sha256):
            return LeftOut.SAMPLE
        if session.captures_deleted_at or not attempt.video_key:
            return LeftOut.ERASED
        if session.decision not in LABELS:
            return LeftOut.UNDECIDED
        if vars(attempt)["decided_by"] not in _REVIEWERS:
            return LeftOut.AUTOMATIC
        device = _value(session.metadata, self.device_key) or Platform(attempt.platform).label
        return Labelled(attempt, LABELS[session.decision], self._kind(attempt), device)

    def _kind(self, attempt: Attempt) -> str:
        session = attempt.session
        if session.decision == Decision.DECLINED and _was_seen_before(attempt):
            return "reuse"  # The only attacks that the benchmark holds against earlier captures.
        words = re.findall(r"[^\W_]+", _value(session.metadata, self.kind_key).lower())
        kind = "_".join(words) or session.subject
        # Left out, these would hide the very captures that did not pass. They stand apart because
        # the decision is about the session, and someone may try a photo and then their own face.
        return kind if attempt.pk == session.result_attempt_id else f"{kind}_retried"


def _value(metadata: dict[str, Any], key: str) -> str:
    values = (value for name, value in metadata.items() if name.lower() == key.strip().lower())
    text = next((str(value) for value in values if isinstance(value, str | int | float)), "")
    return " ".join(text.split())[:_LONGEST_NAME]


def _was_seen_before(attempt: Attempt) -> bool:
    checks = attempt.report["checks"] if attempt.report else []
    return any((each["name"], each["outcome"]) == (REUSE.name, Outcome.FAIL) for each in checks)
