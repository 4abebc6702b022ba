"""Who gets advice, and how much. It costs CPU in the web process, and a link needs no account."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from uuid import UUID

from django.conf import settings
from django.core.cache import cache
from django.utils import timezone
from rest_framework.exceptions import PermissionDenied, Throttled

from core.errors import Conflict
from sessions_app.capture.advice.offer import is_offered
from sessions_app.models import Session
from sessions_app.services.attempts import require_pending

FRAMES_FOR_EACH_LINK = 600
# Each place holds a thread and a database connection, of which other requests need most.
PLACES_IN_LINE = 6

_in_line: set[UUID] = set()
_lock = threading.Lock()


def require_offered(session: Session) -> None:
    if session.tenant.is_suspended:
        raise PermissionDenied("This verification is not available at the moment.")
    require_pending(session)
    if not settings.PRACTICE_ADVICE:
        raise Conflict("Advice is switched off on this server.")
    if not is_offered(session.camera):
        raise Conflict("Advice is only for sessions whose subject is a face.")


@contextmanager
def place_in_line(tenant_id: UUID) -> Iterator[None]:
    """Frames are assessed one at a time, and a tenant has one place in this process's line.

    So a tenant's crowd delays the others by one frame at most. A frame with no place is refused,
    not queued: its phone has a newer one in a moment.
    """
    with _lock:
        if tenant_id in _in_line or len(_in_line) >= PLACES_IN_LINE:
            raise Throttled(wait=1, detail="The server is busy with other frames.")
        _in_line.add(tenant_id)
    try:
        yield
    finally:
        with _lock:
            _in_line.remove(tenant_id)


def spend_frame(session: Session) -> None:
    """Counted in the cache, like the rate limits, so that practice writes no row."""
    key = f"advice.frames.{session.pk}"
    cache.add(key, 0, timeout=(session.expires_at - timezone.now()).total_seconds() + 60)
    try:
        spent = cache.incr(key)
    except ValueError:  # The cache was emptied just now.
        return
    if spent > FRAMES_FOR_EACH_LINK:
        raise Conflict(f"This link has had advice on {FRAMES_FOR_EACH_LINK} frames, its limit.")
