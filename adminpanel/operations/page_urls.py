from django.urls import path

from adminpanel.operations.views import WorkersView

urlpatterns = [path("dashboard/admin/workers", WorkersView.as_view(), name="workers")]
