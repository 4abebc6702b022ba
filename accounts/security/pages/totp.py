from functools import cached_property
from textwrap import wrap
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from accounts.security import totp
from accounts.security.models import Authenticator
from accounts.security.pages import forms
from accounts.security.pages.base import RECOVERY_CODES, OwnFormView
from core.errors import Conflict

_BEGUN = "totp-begun"


class BeginView(OwnFormView):
    template_name = "dashboard/profile/totp_begin.html"
    form_class = forms.CurrentPasswordForm

    def applies(self) -> bool:
        return not totp.is_on(self.user)

    def submit(self, **values: Any) -> HttpResponse:
        self.request.session[_BEGUN] = str(totp.begin(self.user, **values).pk)
        return self.go_to(reverse("dashboard:totp-confirm"))


class ConfirmView(OwnFormView):
    template_name = "dashboard/profile/totp_confirm.html"
    form_class = forms.AppCodeForm

    @cached_property
    def authenticator(self) -> Authenticator | None:
        """Shown only to the browser that gave the password."""
        waiting = totp.waiting(self.user)
        return waiting if waiting and str(waiting.pk) == self.request.session.get(_BEGUN) else None

    def applies(self) -> bool:
        return self.authenticator is not None

    def failure_url(self) -> str:
        return reverse("dashboard:profile")

    def post(self, request: HttpRequest) -> HttpResponse:
        if not self.applies():
            raise Conflict(totp.ALREADY_ON if totp.is_on(self.user) else totp.NOT_BEGUN)
        return super().post(request)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        assert self.authenticator
        enrolment = totp.enrolment(self.authenticator)
        key = " ".join(wrap(enrolment.secret, 4))
        return super().get_context_data(enrolment=enrolment, key=key, **kwargs)

    def submit(self, **values: Any) -> HttpResponse:
        codes = totp.confirm(self.user, self.device_id, **values)
        self.keep_once(RECOVERY_CODES, {"codes": "\n".join(codes)})
        return self.to_profile("Two-step sign-in is on, and your other devices are signed out.")


class BothFactorsView(OwnFormView):
    form_class = forms.BothFactorsForm

    def applies(self) -> bool:
        return totp.is_on(self.user)


class RecoveryCodesView(BothFactorsView):
    template_name = "dashboard/profile/recovery_codes.html"

    def submit(self, **values: Any) -> HttpResponse:
        codes = totp.replace_recovery_codes(self.user, **values)
        self.keep_once(RECOVERY_CODES, {"codes": "\n".join(codes)})
        return self.to_profile("Your old recovery codes no longer work.")


class DisableView(BothFactorsView):
    template_name = "dashboard/profile/totp_disable.html"

    def submit(self, **values: Any) -> HttpResponse:
        totp.disable(self.user, **values)
        return self.to_profile("Two-step sign-in is off.")
