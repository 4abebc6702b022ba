from django.urls import path

from accounts.keys import views

urlpatterns = [
    path("dashboard/api-keys", views.ApiKeysView.as_view(), name="api-keys"),
    path(
        "dashboard/api-keys/<id:key_id>/rename",
        views.RenameApiKeyView.as_view(),
        name="rename-api-key",
    ),
    path(
        "dashboard/api-keys/<id:key_id>/revoke",
        views.RevokeApiKeyView.as_view(),
        name="revoke-api-key",
    ),
]
