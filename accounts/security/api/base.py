from typing import Any, cast
from uuid import UUID

from rest_framework.serializers import Serializer
from rest_framework.viewsets import ViewSet

from accounts import tokens
from accounts.models import User
from accounts.permissions import BearerOnly
from accounts.rights import Right
from accounts.scoping import TenantAPIView
from accounts.security import proof
from core.api import validated


class OwnAccountViewSet(TenantAPIView, ViewSet):
    permission_classes = (BearerOnly,)
    right = Right.SIGN_IN
    rate_category = "other"  # Even under /auth, whose small limit is there to slow guessing.

    @property
    def user(self) -> User:
        return cast(User, self.caller)

    @property
    def device_id(self) -> UUID:
        return tokens.device_of(self.request.headers["Authorization"].split()[-1])

    def body(self, serializer_class: type[Serializer[Any]]) -> dict[str, Any]:
        values = validated(serializer_class, self.request.data)
        if "current_password" in values:
            proof.spend_allowance(self.request._request, self.user)
        return values
