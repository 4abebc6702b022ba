"""Views that act for one tenant."""

from contextlib import ExitStack
from typing import Any, cast

from django.http import HttpRequest, HttpResponseBase
from django_scopes import scope
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.authentication import KeyCaller
from accounts.models import Tenant, User


class TenantAPIView(APIView):
    """Limits every query to the caller's tenant. List it first to combine it with a viewset.

    A subclass sets `permission_classes`, or it admits nobody.
    """

    tenant: Tenant

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        # The tenant is known only once `initial` has authenticated the caller.
        with ExitStack() as self._scopes:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.tenant = cast(User | KeyCaller, request.user).tenant
        self._scopes.enter_context(scope(tenant=self.tenant))
