from django.urls import path

from sessions_app.proofs.api import KeysView, MatchView, ProofViewSet

view = ProofViewSet.as_view
PROOF = "sessions/<id:session_id>/proof"

urlpatterns = [
    path(PROOF, view({"get": "retrieve"}), name="session-proof"),
    path(f"{PROOF}/links", view({"get": "list", "post": "create"}), name="proof-links"),
    path(f"{PROOF}/links/<id:link_id>", view({"delete": "destroy"}), name="proof-link"),
    path("proofs/match", MatchView.as_view(), name="proof-match"),
    path("proofs/keys", KeysView.as_view(), name="proof-keys"),
]
