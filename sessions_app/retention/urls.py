from django.urls import path

from sessions_app.retention.api import AccountDataViewSet, RetentionViewSet, SessionDataViewSet

session, retention = SessionDataViewSet.as_view, RetentionViewSet.as_view
account = AccountDataViewSet.as_view

urlpatterns = [
    path(
        "sessions/<id:session_id>/claim",
        session({"post": "claim", "delete": "unclaim"}),
        name="session-claim",
    ),
    path("sessions/<id:session_id>/redact", session({"post": "redact"}), name="session-redact"),
    path("retention", retention({"get": "retrieve", "put": "update"}), name="retention"),
    path("retention/preview", retention({"get": "preview"}), name="retention-preview"),
    path("account/export", account({"get": "export"}), name="account-export"),
    path("account/close", account({"post": "close"}), name="account-close"),
]
