from typing import TYPE_CHECKING

from rest_framework.exceptions import NotAuthenticated, PermissionDenied
from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from accounts.models import ApiKey, Role, User
from accounts.rights import Right
from core.errors import INVALID_TOKEN

if TYPE_CHECKING:  # DRF's views load the authenticators, whose services import this module.
    from rest_framework.views import APIView


def require(caller: User | ApiKey, right: Right) -> None:
    if right in caller.rights:
        return
    if isinstance(caller, ApiKey):
        raise PermissionDenied(f"This API key lacks the scope {right.value}.")
    raise PermissionDenied(f"A {caller.role} may not {right.label}. Ask an Admin of your team.")


class BearerOrKey(BasePermission):
    def has_permission(self, request: Request, view: "APIView") -> bool:
        if not request.user.is_authenticated:
            raise NotAuthenticated(INVALID_TOKEN)
        return True


class BearerOnly(BearerOrKey):
    def has_permission(self, request: Request, view: "APIView") -> bool:
        super().has_permission(request, view)
        if not isinstance(request.user, User):
            raise NotAuthenticated("This route takes a Bearer token, not an API key.")
        return True


class MasterAdminOnly(BearerOrKey):
    """An API key has no role, so not even a Master_Admin's own key is let in."""

    def has_permission(self, request: Request, view: "APIView") -> bool:
        super().has_permission(request, view)
        if not isinstance(request.user, User) or request.user.role != Role.MASTER_ADMIN:
            raise PermissionDenied("This route takes the Bearer token of a Master_Admin.")
        return True
