"""The sessions that wait for a person, longest first."""

from collections.abc import Sequence

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.models import User
from sessions_app.models import Decision, Session
from sessions_app.review.models import Hold


def waiting(sessions: QuerySet[Session]) -> QuerySet[Session]:
    queue = sessions.filter(decision=Decision.REVIEW).order_by("completed_at", "id")
    return queue.select_related("hold").prefetch_related("decisions")


def next_for(
    user: User, environment: str, *, after: Session | None = None, skipped: Sequence[str] = ()
) -> Session | None:
    """The next one that nobody else has open. Past the end it starts again from the oldest."""
    taken = Hold.objects.filter(expires_at__gt=timezone.now()).exclude(holder_id=user.pk)
    free = waiting(Session.objects.filter(environment=environment))
    free = free.exclude(pk__in=taken.values("session")).exclude(pk__in=skipped)
    if after is None or after.completed_at is None:
        return free.first()
    ended = after.completed_at
    later = Q(completed_at__gt=ended) | Q(completed_at=ended, pk__gt=after.pk)
    return free.filter(later).first() or free.exclude(pk=after.pk).first()
