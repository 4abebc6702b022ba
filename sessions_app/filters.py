from datetime import UTC, date, datetime, time

from django.db.models import QuerySet

from sessions_app.models import Session
from sessions_app.search import fold


def filtered(
    sessions: QuerySet[Session],
    *,
    status: str = "",
    decision: str = "",
    environment: str = "",
    date_from: date | None = None,
    date_to: date | None = None,
    search: str = "",
) -> QuerySet[Session]:
    if status:
        sessions = sessions.filter(status=status)
    if decision:
        sessions = sessions.filter(decision=decision)
    if environment:
        sessions = sessions.filter(environment=environment)
    # Compared as instants, because a comparison of dates could not use the index.
    if date_from:
        sessions = sessions.filter(created_at__gte=datetime.combine(date_from, time.min, UTC))
    if date_to:
        sessions = sessions.filter(created_at__lte=datetime.combine(date_to, time.max, UTC))
    if search:
        sessions = sessions.filter(search_text__contains=fold(search))
    return sessions
