from django.urls import path

from sessions_app.pages import checklist, evidence, listing, overview

CHECKLIST = "dashboard/checklist"
SESSION = "dashboard/sessions/<id:session_id>"

urlpatterns = [
    path("dashboard", overview.OverviewView.as_view(), name="overview"),
    path("dashboard/figures", overview.FiguresView.as_view(), name="overview-figures"),
    path(f"{CHECKLIST}/progress", checklist.ProgressView.as_view(), name="checklist-progress"),
    path(f"{CHECKLIST}/key", checklist.NewKeyView.as_view(), name="checklist-key"),
    path(f"{CHECKLIST}/test", checklist.TestSessionView.as_view(), name="checklist-test"),
    path(f"{CHECKLIST}/dismiss", checklist.DismissView.as_view(), name="checklist-dismiss"),
    path(f"{CHECKLIST}/restore", checklist.RestoreView.as_view(), name="checklist-restore"),
    path("test-finished", checklist.finished, name="test-finished"),
    path("dashboard/sessions", listing.SessionsView.as_view(), name="sessions"),
    path(SESSION, evidence.EvidenceView.as_view(), name="session"),
    path(f"{SESSION}/update", evidence.EvidenceUpdateView.as_view(), name="session-update"),
    path(f"{SESSION}/cancel", evidence.CancelView.as_view(), name="session-cancel"),
    path(f"{SESSION}/record", evidence.RecordView.as_view(), name="session-record"),
    path(
        f"{SESSION}/attempts/<int:number>/<str:artifact_type>",
        evidence.FileView.as_view(),
        name="session-file",
    ),
]
