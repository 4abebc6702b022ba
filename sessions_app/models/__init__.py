from sessions_app.models.checklist import ChecklistDismissal
from sessions_app.models.choices import (
    Camera,
    Canceller,
    Decision,
    Outcome,
    Platform,
    State,
    Status,
    Subject,
)
from sessions_app.models.fingerprints import Fingerprint, FingerprintWord
from sessions_app.models.problems import ProblemScreen
from sessions_app.models.sessions import MAX_ATTEMPTS, SESSION_LIFETIME, UNCLAIMED, Attempt, Session
from sessions_app.models.tallies import Tally, Topic
from sessions_app.models.timeline import Event, TimelineEntry

__all__ = [
    "MAX_ATTEMPTS",
    "SESSION_LIFETIME",
    "UNCLAIMED",
    "Attempt",
    "Camera",
    "Canceller",
    "ChecklistDismissal",
    "Decision",
    "Event",
    "Fingerprint",
    "FingerprintWord",
    "Outcome",
    "Platform",
    "ProblemScreen",
    "Session",
    "State",
    "Status",
    "Subject",
    "Tally",
    "TimelineEntry",
    "Topic",
]
