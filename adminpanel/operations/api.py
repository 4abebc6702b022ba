from rest_framework.request import Request
from rest_framework.response import Response

from adminpanel.api import MasterAdminViewSet
from adminpanel.examples import ONE_PAGE
from adminpanel.operations import activity
from adminpanel.operations.serializers import ActivityFilterSerializer, WorkerActivitySerializer
from core.api import validated
from core.paging import PageQuery, paged
from core.schema import documented, page_of

EXAMPLE = {
    "activity_id": 5120,
    "worker": "worker-2:41",
    "kind": "sessions.score_attempt",
    "queue": "scoring",
    "reference": "8841",
    "try_number": 1,
    "outcome": "succeeded",
    "error": None,
    "started_at": "2026-01-15T14:30:00.000Z",
    "duration_ms": 1840,
}


class WorkerActivityViewSet(MasterAdminViewSet):
    @documented(
        "List what workers did",
        {200: page_of("activity", WorkerActivitySerializer)},
        query=[ActivityFilterSerializer, PageQuery],
        example={"activity": [EXAMPLE], **ONE_PAGE},
    )
    def runs(self, request: Request) -> Response:
        """Each run of a job and each attempt at a delivery in the last 7 days, newest first."""
        runs = activity.listing(**validated(ActivityFilterSerializer, request.query_params))
        return paged(request, runs, "activity", WorkerActivitySerializer)
