from typing import Any, ClassVar
from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views.decorators.cache import never_cache

from accounts.pages.base import DashboardView
from accounts.rights import Right
from accounts.security import devices, proof
from core.pages.forms import PageForm

RECOVERY_CODES = "recovery-codes"


@method_decorator(never_cache, name="dispatch")  # The Back button must not bring a secret back.
class OwnAccountView(DashboardView):
    right = Right.SIGN_IN

    @property
    def device_id(self) -> UUID | None:
        device = devices.of_browser(self.request)
        return device.pk if device else None

    def to_profile(self, message: str = "") -> HttpResponse:
        return self.done(message, reverse("dashboard:profile"))


class OwnFormView(OwnAccountView):
    form_class: ClassVar[type[PageForm]]

    def applies(self) -> bool:
        """False for a page that a stale tab or the Back button asks for."""
        return True

    def initial(self) -> dict[str, Any]:
        return {}

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.applies():
            return self.to_profile()
        return self.show(form=self.form_class(initial=self.initial()))

    def post(self, request: HttpRequest) -> HttpResponse:
        form = self.form_class(request.POST)
        if form.is_valid():
            with form.catching():
                if "current_password" in form.validated:
                    proof.spend_allowance(request, self.user)
                return self.submit(**form.validated)
        return self.show(400, form=form)

    def submit(self, **values: Any) -> HttpResponse:
        raise NotImplementedError
