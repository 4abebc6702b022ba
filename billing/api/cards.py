from rest_framework.request import Request
from rest_framework.response import Response

from billing import examples, serializers, services
from billing.api.base import BillingViewSet
from core.api import PublicAPIView, validated
from core.idempotency.decorators import idempotent_with_calls, operation_id
from core.schema import documented

UNAVAILABLE = {503: "Stripe did not answer."}


class CardViewSet(BillingViewSet):
    @documented(
        "Start saving a card",
        {201: serializers.CheckoutSerializer},
        body=serializers.NewCheckoutSerializer,
        errors={409: "This server takes no cards.", **UNAVAILABLE},
        body_example=examples.NEW_CHECKOUT,
        example=examples.CHECKOUT,
    )
    @idempotent_with_calls
    def checkout(self, request: Request) -> Response:
        """Open `checkout_url` in a browser. The card entered there replaces any other."""
        urls = validated(serializers.NewCheckoutSerializer, request.data)
        url = services.start_checkout(self.tenant, **urls, operation=operation_id(request))
        return Response({"checkout_url": url}, status=201)

    @documented("Remove the saved card", {204: None}, errors=UNAVAILABLE)
    def remove(self, request: Request) -> Response:
        services.remove_card(self.tenant)
        return Response(status=204)


class StripeEventsView(PublicAPIView):
    rate_category = "other"

    @documented(
        "Receive an event from Stripe",
        {204: None},
        errors={400: "The signature is missing, wrong or too old.", **UNAVAILABLE},
    )
    def post(self, request: Request) -> Response:
        """Only Stripe calls this. It proves who it is with the Stripe-Signature header."""
        services.receive_event(request.body, request.headers.get("Stripe-Signature", ""))
        return Response(status=204)
