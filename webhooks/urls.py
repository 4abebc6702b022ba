from django.urls import path

from webhooks.api import DeliveryViewSet, WebhookViewSet

webhook, delivery = WebhookViewSet.as_view, DeliveryViewSet.as_view
ONE = "webhooks/<id:webhook_id>"

urlpatterns = [
    path("webhooks", webhook({"get": "list", "post": "create"}), name="webhooks"),
    path(ONE, webhook({"get": "retrieve", "put": "update", "delete": "destroy"}), name="webhook"),
    path(f"{ONE}/test", webhook({"post": "test"}), name="webhook-test"),
    path(f"{ONE}/rotate-secret", webhook({"post": "rotate_secret"}), name="webhook-rotate-secret"),
    path(f"{ONE}/logs", delivery({"get": "logs"}), name="webhook-logs"),
    path(f"{ONE}/deliveries", delivery({"get": "deliveries"}), name="webhook-deliveries"),
    path(
        f"{ONE}/deliveries/<id:delivery_id>/resend",
        delivery({"post": "resend"}),
        name="webhook-resend",
    ),
]
