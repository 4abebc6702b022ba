"""What is counted, defined once for every report."""

from typing import Any

from django.db.models import Aggregate, Avg, Case, Count, F, Q, QuerySet, Value, When
from django.utils import timezone
from django_scopes import scope

from accounts.models import Environment, Tenant
from sessions_app.models import MAX_ATTEMPTS, Session, Status

OUTCOMES = (Status.SUCCESS, Status.FAILED, Status.TIMEOUT, Status.CANCELLED)


def sessions_of(tenant: Tenant, environment: str = Environment.PRODUCTION) -> QuerySet[Session]:
    with scope(tenant=tenant):
        return Session.objects.filter(environment=environment)


def current_status() -> Case:
    """A session's status with the clock applied, as `lifecycle` will store it in a moment."""
    now = timezone.now()
    lapsed = Q(status=Status.PENDING, lapses_at__lte=now)
    missed_last_seal = Q(attempts_used__gte=MAX_ATTEMPTS, lapses_at__lt=F("expires_at"))
    return Case(
        When(lapsed & missed_last_seal, then=Value(Status.FAILED.value)),
        When(lapsed & Q(expires_at__lte=now), then=Value(Status.TIMEOUT.value)),
        default=F("status"),
    )


def measures() -> dict[str, Aggregate]:
    """Aggregates over sessions that went through `with_current_status`."""
    return {
        "session_count": Count("pk"),
        **{f"{name}_count": Count("pk", filter=Q(current_status=name)) for name in OUTCOMES},
        "scored_count": Count("final_trust_score"),
        "average_trust_score": Avg("final_trust_score", default=0.0),
    }


def with_current_status(sessions: QuerySet[Session]) -> QuerySet[Session]:
    return sessions.alias(current_status=current_status())


def summary(sessions: QuerySet[Session], **more: Aggregate) -> dict[str, Any]:
    """Counts, success rate and average score, with any further aggregates, in one query."""
    return finished(with_current_status(sessions).aggregate(**measures(), **more))


def finished(measured: dict[str, Any]) -> dict[str, Any]:
    return {
        **measured,
        "success_rate": percentage(measured["success_count"], ended_count(measured)),
        "average_trust_score": round(float(measured["average_trust_score"]), 2),
    }


def ended_count(measured: dict[str, Any]) -> int:
    return sum(measured[f"{name}_count"] for name in OUTCOMES)


def percentage(part: int, whole: int) -> float:
    return round(100 * part / whole, 2) if whole else 0.0
