from django.urls import path

from sessions_app.analytics.api import AnalyticsViewSet

view = AnalyticsViewSet.as_view

urlpatterns = [
    path("analytics/stats", view({"get": "stats"}), name="analytics-stats"),
    path("analytics/trends", view({"get": "trends"}), name="analytics-trends"),
    path(
        "analytics/outcome-distribution",
        view({"get": "outcome_distribution"}),
        name="analytics-outcomes",
    ),
    path("analytics/export", view({"get": "export"}), name="analytics-export"),
]
