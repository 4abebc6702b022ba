from django.urls import path

from accounts.api import AuthViewSet

urlpatterns = [
    path("auth/signup", AuthViewSet.as_view({"post": "signup"}), name="signup"),
    path("auth/login", AuthViewSet.as_view({"post": "login"}), name="login"),
    path("auth/refresh", AuthViewSet.as_view({"post": "refresh"}), name="refresh"),
]
