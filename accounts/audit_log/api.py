"""The Audit log routes."""

from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.audit_log import entries, serializers
from accounts.permissions import BearerOnly
from accounts.rights import Right
from accounts.scoping import TenantAPIView
from core.api import validated
from core.paging import PageQuery, paged
from core.schema import FILE, documented, page_of

EXAMPLE = {
    "entry_id": "0c5d7e21-8b4a-4f39-a6d2-91e3b7c4f058",
    "created_at": "2026-01-15T14:30:00.000Z",
    "action": "session.video_viewed",
    "actor_type": "user",
    "actor_id": "b4d2e6f8-1a3c-4e5b-8d7f-9c0a2b4d6e81",
    "actor_label": "you@example.com",
    "address": "203.0.113.7",
    "target_id": "5e0b9a37-c2d1-4b68-8f45-7a3c6d1e9b02",
    "request_id": "e7a41c90-35fb-4d82-b0c6-2f8d5a9e1374",
    "details": {"file": "1-video-9f2c41ab.webm"},
}


class AuditLogViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOnly,)
    right = Right.MANAGE

    @documented(
        "List the audit log",
        {200: page_of("entries", serializers.AuditEntrySerializer)},
        query=[serializers.AuditFilterSerializer, PageQuery],
        example={"entries": [EXAMPLE], "total": 1, "limit": 25, "offset": 0},
    )
    def list(self, request: Request) -> Response:
        """Newest first. Filters combine. No route changes or deletes an entry."""
        found = entries.matching(
            **validated(serializers.AuditFilterSerializer, request.query_params)
        )
        return paged(request, found, "entries", serializers.AuditEntrySerializer)

    @documented(
        "Export the audit log",
        {(200, "text/csv"): FILE, (200, "application/json"): OpenApiTypes.OBJECT},
        query=[serializers.AuditExportSerializer],
    )
    def export(self, request: Request) -> HttpResponseBase:
        """Streams every entry that matches, oldest first."""
        query = validated(serializers.AuditExportSerializer, request.query_params)
        return entries.export(request._request, self.tenant, **query)
