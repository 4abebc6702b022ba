from django.urls import path

from adminpanel.operations.api import WorkerActivityViewSet

view = WorkerActivityViewSet.as_view

urlpatterns = [path("admin/worker-activity", view({"get": "runs"}), name="admin-worker-activity")]
