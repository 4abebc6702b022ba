from django.urls import path

from sessions_app.review.api.reviews import ReviewViewSet
from sessions_app.review.api.rules import RuleViewSet

rule, review = RuleViewSet.as_view, ReviewViewSet.as_view
SESSION = "sessions/<id:session_id>"

urlpatterns = [
    path("rules", rule({"get": "list", "post": "create"}), name="rules"),
    path("rules/order", rule({"put": "reorder"}), name="rule-order"),
    path("rules/dry-run", rule({"post": "dry_run"}), name="rule-dry-run"),
    path(
        "rules/settings",
        rule({"get": "read_settings", "put": "write_settings"}),
        name="rule-settings",
    ),
    path(
        "rules/<id:rule_id>",
        rule({"get": "retrieve", "put": "update", "patch": "partial_update", "delete": "destroy"}),
        name="rule",
    ),
    path("reviews", review({"get": "list"}), name="reviews"),
    path(f"{SESSION}/review", review({"get": "retrieve"}), name="session-review"),
    path(f"{SESSION}/decisions", review({"post": "decide"}), name="session-decisions"),
    path(f"{SESSION}/hold", review({"put": "hold", "delete": "release"}), name="session-hold"),
]
