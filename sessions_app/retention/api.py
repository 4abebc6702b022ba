from typing import cast
from uuid import UUID

from django.http import HttpResponseBase
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.models import User
from accounts.permissions import BearerOnly
from accounts.rights import Right
from accounts.scoping import TenantAPIView
from billing.services.closing import unpaid_invoices
from core.api import validated
from core.idempotency.decorators import idempotent, idempotent_with_calls
from core.schema import FILE, documented
from sessions_app.api_base import NOT_YOURS, SessionAPIView
from sessions_app.retention import claims, closing, examples, policy, redaction, serializers
from sessions_app.retention.export import archive
from sessions_app.serializers import SessionSerializer


class SessionDataViewSet(SessionAPIView, ViewSet):
    right = {"claim": Right.KEEP_EVIDENCE, "unclaim": Right.KEEP_EVIDENCE, "redact": Right.REDACT}

    @documented(
        "Claim a session",
        {200: SessionSerializer},
        body=serializers.ClaimSerializer,
        errors={**NOT_YOURS, 409: "Its captures have already been deleted."},
        body_example=examples.CLAIM,
        example=examples.CLAIMED,
    )
    @idempotent
    def claim(self, request: Request, session_id: UUID) -> Response:
        """Keeps its captures for `days` from now, and at most five years from its creation."""
        session = self.find_session(session_id)
        days = validated(serializers.ClaimSerializer, request.data).get("days")
        return Response(SessionSerializer(claims.claim(session.pk, days)).data)

    @documented(
        "Unclaim a session", {200: SessionSerializer}, errors=NOT_YOURS, example=examples.UNCLAIMED
    )
    def unclaim(self, request: Request, session_id: UUID) -> Response:
        """Captures that are older than your retention period are then deleted."""
        return Response(SessionSerializer(claims.unclaim(self.find_session(session_id).pk)).data)

    @documented(
        "Redact a session",
        {200: SessionSerializer},
        errors={**NOT_YOURS, 409: "The session is claimed."},
        example=examples.REDACTED,
    )
    @idempotent
    def redact(self, request: Request, session_id: UUID) -> Response:
        """Removes the customer's data for good. A pending session is cancelled first."""
        session = self.stored_session(session_id)  # A timeout here would take locks out of order.
        return Response(SessionSerializer(redaction.redact(session.pk)).data)


class RetentionViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOnly,)
    right = Right.MANAGE

    @documented(
        "Get the retention periods",
        {200: serializers.RetentionSerializer},
        example=examples.RETENTION,
    )
    def retrieve(self, request: Request) -> Response:
        """They hold for both environments."""
        return Response(serializers.RetentionSerializer(policy.policy_of(self.tenant)).data)

    @documented(
        "Set the retention periods",
        {200: serializers.RetentionSerializer},
        body=serializers.RetentionSerializer,
        body_example=examples.RETENTION,
        example=examples.RETENTION,
    )
    def update(self, request: Request) -> Response:
        """A shorter `capture_days` applies to existing sessions too. Preview it first."""
        days = validated(serializers.RetentionSerializer, request.data)
        saved = policy.set_policy(self.tenant, **days)
        return Response(serializers.RetentionSerializer(saved).data)

    @documented(
        "Preview a retention period",
        {200: serializers.RetentionPreviewSerializer},
        query=[serializers.RetentionQuerySerializer],
        example=examples.PREVIEW,
    )
    def preview(self, request: Request) -> Response:
        """Counts the sessions that would lose their captures. It changes nothing."""
        query = validated(serializers.RetentionQuerySerializer, request.query_params)
        return Response({**query, "sessions_affected": policy.count_due(self.tenant, **query)})


class AccountDataViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOnly,)
    right = Right.MANAGE

    @documented("Export all of the account's data", {(200, archive.ZIP): FILE})
    def export(self, request: Request) -> HttpResponseBase:
        """A ZIP with a JSON Lines file for each table, and every stored file. It has no secrets."""
        return archive.download(request._request, self.tenant)

    @documented(
        "Close the account",
        {202: serializers.ClosedAccountSerializer},
        body=serializers.CloseAccountSerializer,
        errors={409: "It holds the last Master_Admin, or a card payment is under way."},
        body_example=examples.CLOSE,
        example=examples.CLOSED,
    )
    @idempotent_with_calls
    def close(self, request: Request) -> Response:
        """Access and billing end at once, and the data is then erased. This cannot be undone."""
        fields = validated(serializers.CloseAccountSerializer, request.data)
        tenant = closing.close_account(cast(User, self.caller), **fields)
        closed = {
            "tenant_id": tenant.pk,
            "closed_at": tenant.closed_at,
            "unpaid_invoices": [each.invoice_number for each in unpaid_invoices(tenant)],
        }
        return Response(serializers.ClosedAccountSerializer(closed).data, 202)
