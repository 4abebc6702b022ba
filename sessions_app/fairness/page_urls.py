from django.urls import path

from sessions_app.fairness.views import FairnessView

urlpatterns = [path("dashboard/fairness", FairnessView.as_view(), name="fairness")]
