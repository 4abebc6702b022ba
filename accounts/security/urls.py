from django.urls import path

from accounts.security.api.devices import DeviceViewSet
from accounts.security.api.profile import ProfileViewSet
from accounts.security.api.totp import TotpViewSet

urlpatterns = [
    path("auth/me", ProfileViewSet.as_view({"get": "retrieve"})),
    path("auth/logout", DeviceViewSet.as_view({"post": "log_out"})),
    path("users/me", ProfileViewSet.as_view({"get": "retrieve", "patch": "partial_update"})),
    path("users/me/password", ProfileViewSet.as_view({"post": "change_password"})),
    path("users/me/devices", DeviceViewSet.as_view({"get": "list"})),
    path("users/me/devices/revoke-others", DeviceViewSet.as_view({"post": "revoke_others"})),
    path("users/me/devices/<id:device_id>", DeviceViewSet.as_view({"delete": "destroy"})),
    path("users/me/totp", TotpViewSet.as_view({"post": "begin"})),
    path("users/me/totp/confirm", TotpViewSet.as_view({"post": "confirm"})),
    path("users/me/totp/recovery-codes", TotpViewSet.as_view({"post": "replace_recovery_codes"})),
    path("users/me/totp/disable", TotpViewSet.as_view({"post": "disable"})),
]
