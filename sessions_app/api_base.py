"""What the routes under /sessions share."""

from uuid import UUID

from django.db.models import QuerySet
from django_scopes import scopes_disabled
from rest_framework.exceptions import NotFound, PermissionDenied

from accounts.models import ApiKey, Environment
from accounts.permissions import BearerOrKey
from accounts.scoping import TenantAPIView
from sessions_app.models import Session
from sessions_app.services.sessions import (
    up_to_date,
)

NOT_YOURS = {403: "The session belongs to another account."}


class SessionAPIView(TenantAPIView):
    permission_classes = (BearerOrKey,)

    @property
    def api_key(self) -> ApiKey | None:
        return self.request.auth if isinstance(self.request.auth, ApiKey) else None

    def visible_sessions(self) -> QuerySet[Session]:
        sessions: QuerySet[Session] = Session.objects.all()
        # Sandbox keys end up in laptops and test suites, so they never reach a real customer.
        if self.api_key and self.api_key.environment == Environment.SANDBOX:
            return sessions.filter(environment=Environment.SANDBOX)
        return sessions

    def find_session(self, session_id: UUID) -> Session:
        return up_to_date(self.stored_session(session_id))

    def stored_session(self, session_id: UUID) -> Session:
        """Without the clock applied, so it takes no lock."""
        if session := self.visible_sessions().filter(pk=session_id).first():
            return session
        with scopes_disabled():  # These routes tell another tenant's session (403) from none (404).
            if Session.objects.filter(pk=session_id).exclude(tenant=self.tenant).exists():
                raise PermissionDenied("This session belongs to another account.")
        raise NotFound
