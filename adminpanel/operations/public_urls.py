from django.urls import path

from adminpanel.operations.metrics import metrics

urlpatterns = [path("metrics", metrics, name="metrics")]
