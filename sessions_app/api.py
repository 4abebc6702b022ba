"""The Sessions routes, and the files behind their signed links."""

from pathlib import PurePosixPath
from uuid import UUID

from django.core.files.storage import default_storage
from django.db.models import Q
from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import OpenApiParameter
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.models import Environment
from accounts.rights import Right
from core.api import PublicAPIView, validated
from core.idempotency.decorators import idempotent
from core.paging import PageQuery, paged
from core.schema import documented, page_of
from core.throttling import address_of
from core.urls_public import absolute_url
from sessions_app import artifacts, examples, serializers
from sessions_app.api_base import NOT_YOURS, SessionAPIView
from sessions_app.capture.links import session_path
from sessions_app.downloads import file_response
from sessions_app.models import Canceller
from sessions_app.rollups.selection import Selection
from sessions_app.services.sessions import (
    cancel_session,
    create_session,
    list_sessions,
)


class SessionViewSet(SessionAPIView, ViewSet):
    @property
    def right(self) -> Right:  # type: ignore[override]
        if self.action == "artifact":
            return artifacts.right_to(self.kwargs.get("artifact_type", "video"))
        return Right.WRITE_SESSIONS if self.action in ("create", "cancel") else Right.READ_SESSIONS

    @documented(
        "Create a session",
        {201: serializers.CreatedSessionSerializer},
        body=serializers.NewSessionSerializer,
        errors={403: "The quota, or the sandbox's daily allowance, is used up."},
        body_example=examples.NEW_SESSION,
        example=examples.CREATED,
    )
    @idempotent
    def create(self, request: Request) -> Response:
        """Send the customer to `session_url`. A production session takes one unit of quota."""
        api_key = self.api_key
        environment = api_key.environment if api_key else Environment.PRODUCTION
        fields = validated(serializers.NewSessionSerializer, request.data)
        if (asked := fields.pop("environment", environment)) != environment:
            problem = f"These credentials create {environment} sessions. Use a {asked} API key."
            raise ValidationError({"environment": problem})
        session = create_session(self.tenant, api_key=api_key, environment=environment, **fields)
        url = absolute_url(request, session_path(session))
        shown = serializers.BoundSessionSerializer(session).data
        return Response({"session_url": url, **shown}, 201)

    @documented(
        "List sessions",
        {200: page_of("sessions", serializers.SessionSerializer)},
        query=[serializers.SessionFilterSerializer, PageQuery],
        example=examples.PAGE,
    )
    def list(self, request: Request) -> Response:
        """Newest first. Filters combine."""
        filters = validated(serializers.SessionFilterSerializer, request.query_params)
        sessions = list_sessions(self._visible(), **filters)
        return paged(request, sessions, "sessions", serializers.SessionSerializer)

    @documented(
        "Get a session",
        {200: serializers.SessionDetailSerializer},
        errors=NOT_YOURS,
        example=examples.DETAIL,
    )
    def retrieve(self, request: Request, session_id: UUID) -> Response:
        """The session with its attempts and timeline."""
        return Response(serializers.SessionDetailSerializer(self.find_session(session_id)).data)

    @documented(
        "Cancel a session",
        {200: serializers.SessionSerializer},
        errors={**NOT_YOURS, 409: "A capture is being scored, or the session ended another way."},
        example=examples.CANCELLED,
    )
    @idempotent
    def cancel(self, request: Request, session_id: UUID) -> Response:
        """Ends a pending session. Cancelling it again gives the same answer."""
        session = cancel_session(self.find_session(session_id).pk, Canceller.PARTNER)
        return Response(serializers.SessionSerializer(session).data)

    @documented(
        "Get a session's results",
        {200: serializers.ResultsSerializer},
        errors={**NOT_YOURS, 404: "There is no such session, or it has no results."},
        example=examples.RESULTS,
    )
    def results(self, request: Request, session_id: UUID) -> Response:
        """The verdict, scores and checks of a session that ended with a capture."""
        session = self.find_session(session_id)
        if not session.has_ended:
            raise NotFound("This session is not complete yet, so it has no results.")
        if session.result_attempt is None:
            raise NotFound("This session ended without a capture, so it has no results.")
        return Response(serializers.ResultsSerializer(session).data)

    @documented(
        "Get a link to a session's file",
        {200: serializers.ArtifactLinkSerializer},
        query=[
            serializers.ArtifactQuerySerializer,
            OpenApiParameter("artifact_type", location="path", enum=artifacts.TYPES),
        ],
        errors=NOT_YOURS,
        example=examples.ARTIFACT,
    )
    def artifact(self, request: Request, session_id: UUID, artifact_type: str) -> Response:
        """The link needs no credentials and works for an hour.

        `imu` and `optical_flow` show no face, so any role and `sessions:read` will do for them.
        """
        session = self.find_session(session_id)
        query = validated(serializers.ArtifactQuerySerializer, request.query_params)
        owner = get_object_or_404(session.attempts, number=query["attempt"]) if query else session
        path = artifacts.link_for(self.caller, owner, artifact_type)
        return Response({"url": absolute_url(request, path)})

    def _visible(self) -> Selection:
        """As `visible_sessions`: a sandbox key never reaches a real customer."""
        is_confined = self.api_key and self.api_key.environment == Environment.SANDBOX
        return Selection(Q(tenant=self.tenant.pk), Environment.SANDBOX if is_confined else "")


class ArtifactFileView(PublicAPIView):
    def get(self, request: Request, token: str) -> HttpResponseBase:
        key = artifacts.open_link(token, address_of(request._request))
        return file_response(request._request, default_storage.open(key), PurePosixPath(key).name)
