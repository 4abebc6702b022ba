from typing import ClassVar

from django.db import models
from django.utils import timezone
from django_scopes import ScopedManager

from sessions_app.models.choices import State
from sessions_app.models.sessions import Attempt, Session


class Event(models.TextChoices):
    CREATED = "created"
    PROBLEM_SHOWN = "problem_shown"
    ATTEMPT_STARTED = "attempt_started"
    PHASE_CHANGED = "phase_changed"
    SEALED = "sealed"
    CAPTURE_ACCEPTED = "capture_accepted"
    ATTEMPT_ENDED = "attempt_ended"
    ENDED = "ended"
    DECIDED = "decided"
    REDACTED = "redacted"


class TimelineEntry(models.Model):
    """One change to a session, with the state that it left the session in."""

    id = models.BigAutoField(primary_key=True)
    session = models.ForeignKey(Session, models.CASCADE, related_name="timeline")
    attempt = models.ForeignKey(Attempt, models.CASCADE, null=True, related_name="+")
    event = models.CharField(max_length=30, choices=Event)
    state = models.CharField(max_length=20, choices=State)
    # The `ProblemScreen` of a `problem_shown`.
    screen = models.CharField(max_length=30, blank=True, default="", db_default="")
    at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[models.Manager["TimelineEntry"]] = ScopedManager(tenant="session__tenant")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.event} at {self.at:%H:%M:%S}"
