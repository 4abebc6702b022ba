"""Signing up, in and out."""

from typing import Any, ClassVar

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views import View

from accounts import services
from accounts.models import User
from accounts.pages import browser_session, forms
from core import throttling
from core.pages.forms import PageForm
from core.pages.paths import local_path


class PublicFormView(View):
    """A form for people who are not signed in. Each try spends from the API's `auth` limit."""

    template_name: ClassVar[str]
    form_class: ClassVar[type[PageForm]]
    # Where a refusal by the service is shown. None puts it above the fields.
    refusals_at: ClassVar[str | None] = None

    def get(self, request: HttpRequest) -> HttpResponse:
        return self.show(form=self.form_class())

    def post(self, request: HttpRequest) -> HttpResponse:
        form = self.form_class(request.POST)
        try:
            throttling.count(request, throttling.address_of(request), category="auth")
        except throttling.RateLimited as limited:
            form.add_error(None, f"Too many tries. Try again in {limited.wait} seconds.")
            response = self.show(429, form=form)
            response["Retry-After"] = str(limited.wait)
            return response
        if form.is_valid():
            with form.catching(self.refusals_at):
                return self.submit(**form.validated)
        return self.show(400, form=form)

    def submit(self, **values: Any) -> HttpResponse:
        raise NotImplementedError

    def show(self, status: int = 200, **context: Any) -> HttpResponse:
        return render(self.request, self.template_name, context, status=status)


class EntranceView(PublicFormView):
    def get(self, request: HttpRequest) -> HttpResponse:
        return self.onward() if request.user.is_authenticated else super().get(request)

    def onward(self) -> HttpResponse:
        return HttpResponseRedirect(self.wanted())

    def wanted(self) -> str:
        return local_path(self.request.POST.get("next") or self.request.GET.get("next"))

    def by_way_of(self, name: str) -> HttpResponse:
        return HttpResponseRedirect(reverse(name, query={"next": self.wanted()}))


class SignUpView(EntranceView):
    template_name = "accounts/sign_up.html"
    form_class = forms.SignUpForm
    refusals_at = "email"

    def submit(self, **values: Any) -> HttpResponse:
        browser_session.start(self.request, services.sign_up(**values))
        return self.onward()


class SignInView(EntranceView):
    template_name = "accounts/sign_in.html"
    form_class = forms.SignInForm

    def submit(self, **values: Any) -> HttpResponse:
        try:
            user = services.log_in(self.request, **values)
        except services.CodeNeeded as needed:
            browser_session.await_code(self.request, needed.user)
            return self.by_way_of("dashboard:login-code")
        browser_session.start(self.request, user)
        return self.onward()


class CodeView(EntranceView):
    """The second step of signing in."""

    template_name = "accounts/sign_in_code.html"
    form_class = forms.CodeForm
    refusals_at = "totp_code"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        user = browser_session.awaited_user(request)
        if user is None:
            if request.method == "POST" and not request.user.is_authenticated:
                messages.error(request, "That sign-in has expired. Enter your password again.")
            return self.by_way_of("dashboard:login")
        self.awaited = user
        return super().dispatch(request, *args, **kwargs)

    def submit(self, **values: Any) -> HttpResponse:
        user = services.finish_log_in(self.request, self.awaited, **values)
        browser_session.start(self.request, user)
        return self.onward()


class SignOutView(View):
    def post(self, request: HttpRequest) -> HttpResponseBase:
        if isinstance(request.user, User):
            browser_session.end(request, request.user)
            messages.success(request, "You have signed out.")
        return redirect("dashboard:login")
