from django.urls import path

from sessions_app.review.pages import reviews, rules

RULES = "dashboard/rules"
RULE = f"{RULES}/<id:rule_id>"
REVIEW = "dashboard/review/<id:session_id>"

urlpatterns = [
    path(RULES, rules.ListView.as_view(), name="rules"),
    path(f"{RULES}/new", rules.EditView.as_view(), name="rule-new"),
    path(f"{RULES}/strict-mode", rules.StrictModeView.as_view(), name="strict-mode"),
    path(f"{RULES}/strict-mode/dry-run", rules.DryRunView.as_view(), name="strict-mode-dry-run"),
    path(f"{RULE}/edit", rules.EditView.as_view(), name="rule-edit"),
    path(f"{RULE}/dry-run", rules.DryRunView.as_view(), name="rule-dry-run"),
    path(f"{RULE}/enable", rules.SwitchView.as_view(enabled=True), name="rule-enable"),
    path(f"{RULE}/disable", rules.SwitchView.as_view(enabled=False), name="rule-disable"),
    path(f"{RULE}/up", rules.MoveView.as_view(step=-1), name="rule-up"),
    path(f"{RULE}/down", rules.MoveView.as_view(step=1), name="rule-down"),
    path(f"{RULE}/delete", rules.DeleteView.as_view(), name="rule-delete"),
    path("dashboard/review", reviews.QueueView.as_view(), name="review"),
    path("dashboard/review/start", reviews.StartView.as_view(), name="review-start"),
    path(f"{REVIEW}/decide", reviews.DecideView.as_view(), name="review-decide"),
    path(f"{REVIEW}/next", reviews.NextView.as_view(), name="review-next"),
    path(f"{REVIEW}/skip", reviews.NextView.as_view(skips=True), name="review-skip"),
    path(f"{REVIEW}/hold", reviews.HoldView.as_view(), name="review-hold"),
    path(f"{REVIEW}/release", reviews.ReleaseView.as_view(), name="review-release"),
]
