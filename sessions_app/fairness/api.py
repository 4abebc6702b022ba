from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import ViewSet

from accounts.permissions import BearerOnly
from accounts.rights import Right
from accounts.scoping import TenantAPIView
from core.api import validated
from core.schema import documented
from sessions_app.fairness import examples, report
from sessions_app.fairness.serializers import ParityQuery, ParitySerializer


class ParityViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOnly,)
    right = Right.READ_REPORTS

    @documented(
        "Compare pass rates between groups",
        {200: ParitySerializer},
        query=[ParityQuery],
        example=examples.PARITY,
    )
    def parity(self, request: Request) -> Response:
        """Of the sessions that have a verdict, by platform or by a key of your metadata.

        Rates are percentages with 95% Wilson intervals. Nothing is inferred from a face.
        """
        found = report.parity(self.tenant, **validated(ParityQuery, request.query_params))
        return Response(ParitySerializer(found).data)
