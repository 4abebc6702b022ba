"""Views that act for one tenant."""

from contextlib import ExitStack
from typing import Any, cast

from django.http import HttpRequest, HttpResponseBase
from django_scopes import scope
from rest_framework.request import Request
from rest_framework.views import APIView

from accounts.actors import acting_as
from accounts.authentication import KeyCaller
from accounts.models import ApiKey, Tenant, User
from accounts.permissions import require
from accounts.rights import Needed, Right, needed_by


class TenantAPIView(APIView):
    """Limits every query to the caller's tenant. List it first to combine it with a viewset.

    A subclass sets `permission_classes`, or it admits nobody, and `right`, or only Admins.
    """

    right: Needed = Right.MANAGE

    tenant: Tenant
    caller: User | ApiKey

    @property
    def member(self) -> User:
        """The caller of a route that takes only Bearer tokens."""
        assert isinstance(self.caller, User)
        return self.caller

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        # The tenant is known only once `initial` has authenticated the caller.
        with ExitStack() as self._scopes:
            return super().dispatch(request, *args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.tenant = cast(User | KeyCaller, request.user).tenant
        self.caller = request.auth if isinstance(request.auth, ApiKey) else cast(User, request.user)
        require(self.caller, needed_by(self, request.method))
        self._scopes.enter_context(scope(tenant=self.tenant))
        self._scopes.enter_context(acting_as(self.caller, request._request))
