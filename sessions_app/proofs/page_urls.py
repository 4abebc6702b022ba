from django.urls import path

from sessions_app.proofs import pages

PROOF = "dashboard/sessions/<id:session_id>/proof"

urlpatterns = [
    path(PROOF, pages.DownloadView.as_view(), name="proof-file"),
    path(f"{PROOF}/links", pages.LinksView.as_view(), name="proof-links"),
    path(f"{PROOF}/links/<id:link_id>/revoke", pages.RevokeView.as_view(), name="proof-revoke"),
    path("dashboard/proofs/check", pages.CheckView.as_view(), name="proof-check"),
]
