from django.urls import path

from billing.api.cards import CardViewSet, StripeEventsView
from billing.api.invoices import InvoiceDownloadView, InvoiceViewSet
from billing.api.subscription import SubscriptionViewSet

urlpatterns = [
    path("billing/subscription", SubscriptionViewSet.as_view({"get": "subscription"})),
    path("billing/plans", SubscriptionViewSet.as_view({"get": "plans"})),
    path("billing/upgrade", SubscriptionViewSet.as_view({"post": "upgrade"})),
    path("billing/upgrade/preview", SubscriptionViewSet.as_view({"get": "preview"})),
    path("billing/credits", SubscriptionViewSet.as_view({"post": "credits"})),
    path("billing/details", InvoiceViewSet.as_view({"get": "details", "put": "set_details"})),
    path("billing/invoices", InvoiceViewSet.as_view({"get": "invoices"})),
    path("billing/invoices/<id:invoice_id>", InvoiceViewSet.as_view({"get": "invoice"})),
    path(
        "billing/invoices/<id:invoice_id>/download",
        InvoiceDownloadView.as_view(),
        name="invoice-download",
    ),
    path("billing/invoices/<id:invoice_id>/pay", InvoiceViewSet.as_view({"post": "pay"})),
    path("billing/checkout", CardViewSet.as_view({"post": "checkout"})),
    path("billing/card", CardViewSet.as_view({"delete": "remove"})),
    path("billing/stripe/events", StripeEventsView.as_view()),
]
