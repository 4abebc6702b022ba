"""The review queue, and the decisions on one session."""

from uuid import UUID

from django.db.models import prefetch_related_objects
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.rights import Right
from core.api import validated
from core.idempotency.decorators import idempotent
from core.paging import paged
from core.schema import documented, page_of
from sessions_app.api_base import NOT_YOURS, SessionAPIView
from sessions_app.filters import filtered
from sessions_app.review import examples
from sessions_app.review.serializers import (
    DecisionSerializer,
    HoldSerializer,
    NewDecisionSerializer,
    QueueQuery,
    ReviewSerializer,
)
from sessions_app.review.services import reviews
from sessions_app.review.services.queue import waiting


class ReviewViewSet(SessionAPIView, ViewSet):
    right = {
        "retrieve": Right.READ_SESSIONS,
        **dict.fromkeys(("list", "decide", "hold", "release"), Right.DECIDE),
    }

    @documented(
        "List the sessions in review",
        {200: page_of("reviews", ReviewSerializer)},
        query=[QueueQuery],
        example=examples.QUEUE,
    )
    def list(self, request: Request) -> Response:
        """The one that ended first comes first."""
        environment = validated(QueueQuery, request.query_params).get("environment", "")
        sessions = filtered(self.visible_sessions(), environment=environment)
        return paged(request, waiting(sessions), "reviews", ReviewSerializer)

    @documented(
        "Read a session's decisions",
        {200: ReviewSerializer},
        errors=NOT_YOURS,
        example=examples.REVIEW,
    )
    def retrieve(self, request: Request, session_id: UUID) -> Response:
        """Who or what decided and why, oldest first, and who has the session open."""
        session = self.find_session(session_id)
        prefetch_related_objects([session], "decisions")
        return Response(ReviewSerializer(session).data)

    @documented(
        "Decide a session",
        {201: DecisionSerializer},
        body=NewDecisionSerializer,
        errors={
            **NOT_YOURS,
            409: "`version` is stale, someone else has the session open, it has no verdict, "
            "or it already has this decision.",
        },
        body_example=examples.NEW_DECISION,
        example=examples.DECIDED,
    )
    @idempotent
    def decide(self, request: Request, session_id: UUID) -> Response:
        """Makes or reverses a decision, and sends `session.decided`. The verdict stays."""
        session = self.find_session(session_id)
        values = validated(NewDecisionSerializer, request.data)
        decided = reviews.decide(session.pk, self.caller, **values)
        return Response(DecisionSerializer(decided).data, status=201)

    @documented(
        "Hold a session",
        {200: HoldSerializer},
        errors={**NOT_YOURS, 409: "Someone else has the session open, or it has no verdict."},
        example=examples.HOLD,
    )
    def hold(self, request: Request, session_id: UUID) -> Response:
        """Nobody else can decide it for two minutes. Send this again to renew the hold."""
        held = reviews.hold(self.find_session(session_id).pk, self.caller)
        return Response(HoldSerializer(held).data)

    @documented("Release a session", {204: None}, errors=NOT_YOURS)
    def release(self, request: Request, session_id: UUID) -> Response:
        """Ends your own hold, if you have one."""
        reviews.release(self.find_session(session_id).pk, self.caller)
        return Response(status=204)
