from django import forms

from accounts.models import Role
from accounts.pages.forms import PASSWORD_HELP, password_field
from accounts.team import serializers
from accounts.team.models import TEAM_ROLES
from core.pages.forms import PageForm

ROLE_MEANINGS = {
    Role.ADMIN: "Does everything, including the team, billing and the account's settings.",
    Role.DEVELOPER: "Creates sessions, and manages API keys, webhooks and branding. Sees no faces.",
    Role.REVIEWER: "Watches captures, decides sessions and shares their proofs.",
    Role.VIEWER: "Reads sessions, results and analytics. Sees no faces and changes nothing.",
}


class InvitationForm(PageForm):
    serializer_class = serializers.NewInvitationSerializer

    email = forms.CharField(
        widget=forms.EmailInput({"placeholder": "teammate@example.com", "autocomplete": "off"})
    )
    role = forms.CharField(
        initial=Role.VIEWER.value,
        widget=forms.Select(choices=[(role.value, role.value) for role in TEAM_ROLES]),
    )


class NewMemberForm(PageForm):
    serializer_class = serializers.NewMemberSerializer

    name = forms.CharField(
        label="Your name (optional)",
        widget=forms.TextInput({"autocomplete": "name", "autofocus": True}),
    )
    password = password_field("Password", "new-password", PASSWORD_HELP)
