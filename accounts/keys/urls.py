from django.urls import path

from accounts.keys.api import ApiKeyViewSet

urlpatterns = [
    path("api-keys", ApiKeyViewSet.as_view({"get": "list", "post": "create"}), name="api-keys"),
    path(
        "api-keys/<id:key_id>",
        ApiKeyViewSet.as_view({"patch": "partial_update", "delete": "destroy"}),
        name="api-key",
    ),
    path(
        "api-keys/<id:key_id>/usage", ApiKeyViewSet.as_view({"get": "usage"}), name="api-key-usage"
    ),
]
