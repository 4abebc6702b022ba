from uuid import UUID

from rest_framework.request import Request
from rest_framework.response import Response

from accounts.security import devices, examples, serializers
from accounts.security.api.base import OwnAccountViewSet
from core.paging import PageQuery, paged
from core.schema import documented


class DeviceViewSet(OwnAccountViewSet):
    @documented("Log out", {204: None})
    def log_out(self, request: Request) -> Response:
        """This device's access and refresh tokens stop working at once."""
        devices.sign_out(self.user, self.device_id)
        return Response(status=204)

    @documented(
        "List your signed-in devices",
        {200: serializers.DevicePageSerializer},
        query=[PageQuery],
        example=examples.DEVICES,
    )
    def list(self, request: Request) -> Response:
        """API logins and browsers: the current one first, and then the newest."""
        rows = devices.signed_in(self.user, self.device_id)
        return paged(request, rows, "devices", serializers.DeviceSerializer)

    @documented("Sign a device out", {204: None})
    def destroy(self, request: Request, device_id: UUID) -> Response:
        """Its tokens or its cookie stop working at once."""
        devices.revoke(self.user, device_id)
        return Response(status=204)

    @documented(
        "Sign all other devices out",
        {200: serializers.RevokedDevicesSerializer},
        example={"revoked": 2},
    )
    def revoke_others(self, request: Request) -> Response:
        """API keys keep working."""
        return Response({"revoked": devices.revoke_others(self.user, self.device_id)})
