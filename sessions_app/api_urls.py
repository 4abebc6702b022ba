from django.urls import path

from sessions_app.api import SessionViewSet

view = SessionViewSet.as_view

urlpatterns = [
    path("sessions", view({"get": "list", "post": "create"}), name="sessions"),
    path("sessions/<id:session_id>", view({"get": "retrieve"}), name="session"),
    path("sessions/<id:session_id>/cancel", view({"post": "cancel"}), name="session-cancel"),
    path("sessions/<id:session_id>/results", view({"get": "results"}), name="session-results"),
    path(
        "sessions/<id:session_id>/artifacts/<str:artifact_type>",
        view({"get": "artifact"}),
        name="session-artifact",
    ),
]
