from django.urls import include, path

from sessions_app import tryout
from sessions_app.api import ArtifactFileView
from sessions_app.capture import api, views
from sessions_app.capture.advice.api import AdviceView

LINK = "verify/<str:secret>"
ATTEMPT = f"{LINK}/attempts/<id:attempt_id>"

urlpatterns = [
    path(LINK, views.capture_page, name="capture-page"),
    path(f"{LINK}/status", api.StatusView.as_view(), name="capture-status"),
    path(f"{LINK}/cancel", api.CancelView.as_view(), name="capture-cancel"),
    path(f"{LINK}/problem", api.ProblemView.as_view(), name="capture-problem"),
    path(f"{LINK}/advice", AdviceView.as_view(), name="capture-advice"),
    path(f"{LINK}/attempts", api.StartView.as_view(), name="capture-start"),
    path(f"{ATTEMPT}/phase", api.PhaseView.as_view(), name="capture-phase"),
    path(f"{ATTEMPT}/seal", api.SealView.as_view(), name="capture-seal"),
    path(f"{ATTEMPT}/capture", api.CaptureView.as_view(), name="capture-upload"),
    path(f"{ATTEMPT}/abandon", api.AbandonView.as_view(), name="capture-abandon"),
    path(f"{LINK}/samples/<str:name>/<str:field>", api.SampleView.as_view(), name="capture-sample"),
    path("branding/", include("branding.file_urls")),
    path("files/<str:token>", ArtifactFileView.as_view(), name="artifact-file"),
    path("try/<str:secret>", tryout.start, name="try"),
    path("try/<str:secret>/result", tryout.result, name="try-result"),
]
