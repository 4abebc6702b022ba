"""Scores an accepted capture and records what came of it."""

import json
import logging
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.conf import settings
from django.core.files.base import ContentFile
from django_scopes import scopes_disabled

from scoring.check.rule import FAIL_BELOW_SCORE
from scoring.conclude.verdict import with_check
from scoring.errors import CaptureError, ErrorCode
from scoring.expected import Expected
from scoring.isolation import score_isolated
from scoring.read.trace import parse_prompts
from scoring.report import ENGINE_VERSION, Report, Verdict
from sessions_app import storage
from sessions_app.causes import REASONS, Cause
from sessions_app.models import Attempt, Outcome, Session
from sessions_app.services.lifecycle import end_attempt, locked
from sessions_app.services.reuse import Search, check_reuse, search_ahead

logger = logging.getLogger(__name__)

# Results always hold numbers. With nothing measured, they are the lowest that is not a fail.
UNSCORED_SCORE = FAIL_BELOW_SCORE


@dataclass(frozen=True)
class Scored:
    report: Report
    optical_flow_key: str
    best_frame_key: str
    search: Search | None = None


def score_attempt(session_id: str, attempt_id: str) -> Scored | CaptureError:
    """A capture may be deleted at any moment, by a redaction or with its account."""
    try:
        return _score(session_id, attempt_id)
    except Exception:
        if storage.is_kept(session_id):
            raise
        return CaptureError(ErrorCode.VIDEO_EMPTY, "The capture has been deleted.")


def _score(session_id: str, attempt_id: str) -> Scored | CaptureError:
    """An unreadable capture is a result, not a fault: trying again would not change it."""
    with scopes_disabled():
        attempt = Attempt.objects.select_related("session").get(
            pk=attempt_id, session=UUID(session_id)
        )
    expected = Expected(attempt.camera, parse_prompts(attempt.prompts), attempt.duration_ms)
    with storage.on_disk(attempt.video_key) as video, storage.on_disk(attempt.imu_key) as imu:
        try:
            report = score_isolated(
                video, imu, expected, settings.SCORING_DEADLINE_SECONDS, settings.SCORING_MEMORY_MB
            )
        except CaptureError as error:
            if error.__cause__:
                # A crash can be the server's doing, such as a memory cap that is set too low.
                logger.warning("%s: %s (%s)", attempt, error, error.__cause__)
            return error
    curves = ContentFile(json.dumps(report.curves, separators=(",", ":")).encode())
    frame = report.best_frame
    return Scored(
        report,
        optical_flow_key=storage.save(attempt, "optical_flow", "json", curves),
        best_frame_key=storage.save(attempt, "best_frame", "jpg", ContentFile(frame))
        if frame
        else "",
        search=search_ahead(attempt, report),
    )


def record_verdict(result: Scored | CaptureError, session_id: str, attempt_id: str) -> None:
    if not storage.is_kept(session_id):
        return
    with locked(session_id) as session:
        attempt = session.attempts.get(pk=attempt_id)
        if attempt.outcome != Outcome.ANALYZING:
            return
        if isinstance(result, CaptureError):
            end_unscored(session, attempt, result.code, result.message)
            return
        report = with_check(result.report, check_reuse(attempt, result.report, result.search))
        attempt.optical_flow_key = session.optical_flow_key = result.optical_flow_key
        attempt.best_frame_key = session.best_frame_key = result.best_frame_key
        is_inconclusive = report.verdict == Verdict.INCONCLUSIVE
        end_attempt(
            session,
            attempt,
            Outcome(report.verdict),
            cause=(report.hint or Verdict.INCONCLUSIVE) if is_inconclusive else "",
            reasoning=report.reasoning,
            report=report.to_dict(),
        )


def give_up_scoring(session_id: str, attempt_id: str) -> None:
    with locked(session_id) as session:
        attempt = session.attempts.get(pk=attempt_id)
        if attempt.outcome == Outcome.ANALYZING:
            end_unscored(session, attempt, Cause.SCORING_FAILED, REASONS[Cause.SCORING_FAILED])


def end_unscored(session: Session, attempt: Attempt, cause: str, reasoning: str) -> None:
    """Ends an attempt whose capture arrived but could not be measured."""
    report: dict[str, Any] = {
        "verdict": Verdict.INCONCLUSIVE,
        "tier_1_verdict": Verdict.INCONCLUSIVE,
        "tier_2_verdict": None,
        "tier_1_score": UNSCORED_SCORE,
        "tier_2_score": None,
        "final_trust_score": UNSCORED_SCORE,
        "correlation_value": 0.0,
        "reasoning": reasoning,
        "engine_version": ENGINE_VERSION,
        "checks": [],
        "video": None,
    }
    end_attempt(
        session, attempt, Outcome.INCONCLUSIVE, cause=cause, reasoning=reasoning, report=report
    )
