from rest_framework.viewsets import ViewSet

from accounts.permissions import BearerOnly
from accounts.rights import Right
from accounts.scoping import TenantAPIView

CHARGE_ERRORS = {
    402: "The card was declined, or none is saved. Nothing was bought.",
    409: "An earlier order is still being paid.",
    503: "Stripe has not confirmed the charge. Repeat the request with the same Idempotency-Key.",
}


class BillingViewSet(TenantAPIView, ViewSet):
    right = Right.MANAGE
    permission_classes = (BearerOnly,)
