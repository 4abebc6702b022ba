"""The Sessions routes, and the files behind their signed links."""

from pathlib import PurePosixPath
from uuid import UUID

from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django_scopes import scopes_disabled
from rest_framework.exceptions import NotFound, PermissionDenied, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.models import ApiKey, Environment
from accounts.permissions import BearerOrKey
from accounts.scoping import TenantAPIView
from core.api import PublicAPIView, validated
from core.paging import paged
from core.urls_public import absolute_url
from sessions_app import artifacts, serializers
from sessions_app.capture.links import session_path
from sessions_app.downloads import file_response
from sessions_app.filters import filtered
from sessions_app.models import Session
from sessions_app.services.sessions import apply_deadlines, create_session, up_to_date


class SessionViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOrKey,)

    def create(self, request: Request) -> Response:
        api_key = self._api_key
        environment = api_key.environment if api_key else Environment.PRODUCTION
        fields = validated(serializers.NewSessionSerializer, request.data)
        if (asked := fields.pop("environment", environment)) != environment:
            problem = f"These credentials create {environment} sessions. Use a {asked} API key."
            raise ValidationError({"environment": problem})
        session = create_session(self.tenant, api_key=api_key, environment=environment, **fields)
        url = absolute_url(request, session_path(session))
        return Response({"session_url": url, **serializers.SessionSerializer(session).data}, 201)

    def list(self, request: Request) -> Response:
        filters = validated(serializers.SessionFilterSerializer, request.query_params)
        apply_deadlines(self._visible())
        sessions = filtered(self._visible(), **filters).order_by("-created_at", "id")
        sessions = sessions.prefetch_related("result_attempt")
        return paged(request, sessions, "sessions", serializers.SessionSerializer)

    def retrieve(self, request: Request, session_id: UUID) -> Response:
        return Response(serializers.SessionDetailSerializer(self._session(session_id)).data)

    def results(self, request: Request, session_id: UUID) -> Response:
        session = self._session(session_id)
        if not session.has_ended:
            raise NotFound("This session is not complete yet, so it has no results.")
        if session.result_attempt is None:
            raise NotFound("This session ended without a capture, so it has no results.")
        return Response(serializers.ResultsSerializer(session).data)

    def artifact(self, request: Request, session_id: UUID, artifact_type: str) -> Response:
        session = self._session(session_id)
        query = validated(serializers.ArtifactQuerySerializer, request.query_params)
        owner = get_object_or_404(session.attempts, number=query["attempt"]) if query else session
        return Response({"url": absolute_url(request, artifacts.signed_path(owner, artifact_type))})

    @property
    def _api_key(self) -> ApiKey | None:
        return self.request.auth if isinstance(self.request.auth, ApiKey) else None

    def _visible(self) -> QuerySet[Session]:
        sessions: QuerySet[Session] = Session.objects.all()
        # Sandbox keys end up in laptops and test suites, so they never reach a real customer.
        if self._api_key and self._api_key.environment == Environment.SANDBOX:
            return sessions.filter(environment=Environment.SANDBOX)
        return sessions

    def _session(self, session_id: UUID) -> Session:
        if session := self._visible().filter(pk=session_id).first():
            return up_to_date(session)
        with scopes_disabled():  # These routes tell another tenant's session (403) from none (404).
            if Session.objects.filter(pk=session_id).exclude(tenant=self.tenant).exists():
                raise PermissionDenied("This session belongs to another account.")
        raise NotFound


class ArtifactFileView(PublicAPIView):
    def get(self, request: Request, token: str) -> HttpResponseBase:
        key = artifacts.key_of(token)
        return file_response(request._request, default_storage.open(key), PurePosixPath(key).name)
