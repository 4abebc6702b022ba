from django.urls import path

from sessions_app.analytics.views import AnalyticsView, ExportView

urlpatterns = [
    path("dashboard/analytics", AnalyticsView.as_view(), name="analytics"),
    path("dashboard/analytics/export", ExportView.as_view(), name="analytics-export"),
]
