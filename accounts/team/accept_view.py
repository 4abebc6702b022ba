"""The page that an invitation's link opens."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render

from accounts.models import Role
from accounts.pages import browser_session
from accounts.pages.sign_in import PublicFormView
from accounts.team import invitations, links
from accounts.team.forms import ROLE_MEANINGS, NewMemberForm
from core.throttling import address_of


class AcceptInvitationView(PublicFormView):
    """Opening the link does not use it up, since mail scanners open links too."""

    template_name = "dashboard/team/accept.html"
    form_class = NewMemberForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.token = request.GET.get("token", "")
        invitation = links.invitation_for(self.token)
        if invitation is None:
            context = {"detail": invitations.LINK_ENDED}
            return render(request, "dashboard/team/link_ended.html", context, status=400)
        self.invitation = invitation
        response = super().dispatch(request, *args, **kwargs)
        response["Referrer-Policy"] = "strict-origin"  # This page's address is a credential.
        return response

    def show(self, status: int = 200, **context: Any) -> HttpResponse:
        return super().show(
            status,
            invitation=self.invitation,
            meaning=ROLE_MEANINGS[Role(self.invitation.role)],
            signed_in_as=getattr(self.request.user, "email", ""),
            **context,
        )

    def submit(self, **values: Any) -> HttpResponse:
        user = invitations.accept(self.token, **values, address=address_of(self.request))
        browser_session.start(self.request, user)
        messages.success(self.request, f"You have joined the team. Your role is {user.role}.")
        return redirect("dashboard:overview")
