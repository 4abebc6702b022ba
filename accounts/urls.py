from django.urls import path

from accounts.api import ApiKeyViewSet, AuthViewSet

urlpatterns = [
    path("auth/signup", AuthViewSet.as_view({"post": "signup"}), name="signup"),
    path("auth/login", AuthViewSet.as_view({"post": "login"}), name="login"),
    path("auth/refresh", AuthViewSet.as_view({"post": "refresh"}), name="refresh"),
    path("api-keys", ApiKeyViewSet.as_view({"get": "list", "post": "create"}), name="api-keys"),
    path("api-keys/<id:key_id>", ApiKeyViewSet.as_view({"delete": "destroy"}), name="api-key"),
    path(
        "api-keys/<id:key_id>/usage", ApiKeyViewSet.as_view({"get": "usage"}), name="api-key-usage"
    ),
]
