from django.urls import path

from sessions_app.fairness.api import ParityViewSet

urlpatterns = [
    path("analytics/parity", ParityViewSet.as_view({"get": "parity"}), name="analytics-parity")
]
