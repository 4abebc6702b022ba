from django.urls import path

from webhooks.pages import deliveries, endpoints

ONE = "dashboard/webhooks/<id:webhook_id>"
DELIVERY = f"{ONE}/deliveries/<id:delivery_id>"

urlpatterns = [
    path("dashboard/webhooks", endpoints.ListView.as_view(), name="webhooks"),
    path("dashboard/webhooks/new", endpoints.CreateView.as_view(), name="webhook-new"),
    path(ONE, deliveries.WebhookView.as_view(), name="webhook"),
    path(f"{ONE}/edit", endpoints.EditView.as_view(), name="webhook-edit"),
    path(f"{ONE}/enable", endpoints.SwitchView.as_view(enabled=True), name="webhook-enable"),
    path(f"{ONE}/disable", endpoints.SwitchView.as_view(enabled=False), name="webhook-disable"),
    path(f"{ONE}/delete", endpoints.DeleteView.as_view(), name="webhook-delete"),
    path(f"{ONE}/rotate-secret", endpoints.RotateView.as_view(), name="webhook-rotate"),
    path(f"{ONE}/test", deliveries.SendTestView.as_view(), name="webhook-test"),
    path(DELIVERY, deliveries.DeliveryView.as_view(), name="webhook-delivery"),
    path(f"{DELIVERY}/resend", deliveries.ResendView.as_view(), name="webhook-resend"),
]
