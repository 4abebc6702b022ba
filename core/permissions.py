from typing import TYPE_CHECKING

from rest_framework.permissions import BasePermission
from rest_framework.request import Request

if TYPE_CHECKING:
    from rest_framework.views import APIView


class DenyAll(BasePermission):
    """The default, so that a view which forgets to say who may call it admits nobody."""

    def has_permission(self, request: Request, view: "APIView") -> bool:
        return False
