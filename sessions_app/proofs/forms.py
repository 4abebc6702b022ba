from typing import Any

from django import forms
from rest_framework.exceptions import ValidationError

from core.api import validated
from core.pages.forms import PageForm
from sessions_app.proofs import documents
from sessions_app.proofs.contacts import Contact
from sessions_app.proofs.serializers import ContactSerializer, NewProofLinkSerializer, ProofField


class LinkForm(PageForm):
    serializer_class = NewProofLinkSerializer

    label = forms.CharField(help_text="Optional. Only your team sees it.")
    expires_in_days = forms.CharField(
        label="Expires",
        initial="30",
        widget=forms.Select(
            choices=[
                ("1", "In 1 day"),
                *((str(days), f"In {days} days") for days in (7, 30, 90, 365)),
                ("", "Never"),
            ]
        ),
    )


class CheckForm(PageForm):
    field_for = {"email": "contact", "phone": "contact"}

    file = forms.FileField(
        label="Proof file",
        required=False,
        allow_empty_file=True,
        widget=forms.FileInput({"accept": ".json,application/json"}),
    )
    proof = forms.CharField(
        label="Or paste the proof",
        required=False,
        widget=forms.Textarea({"rows": 5, "spellcheck": "false", "class": "mono"}),
    )
    contact = forms.CharField(
        label="E-mail address or phone number",
        required=False,
        help_text="Optional. Asks whether the proof was made for it. Start a number with +.",
        widget=forms.TextInput({"autocomplete": "off", "spellcheck": "false"}),
    )

    document: documents.Document
    asked_about: Contact | None = None

    def clean(self) -> dict[str, Any]:
        file, typed = self.cleaned_data.get("file"), self.cleaned_data.get("contact")
        content = file.read(documents.MAX_BYTES + 1) if file else self.cleaned_data.get("proof")
        with self.catching("proof"):
            if not (file or content):
                raise ValidationError("Choose a proof's file, or paste its text.")
            self.document = ProofField().to_internal_value(content)
            if file:
                self._keep(documents.pretty(self.document))
        if typed:
            with self.catching("contact"):
                kind = "email" if "@" in typed or not any(map(str.isdigit, typed)) else "phone"
                self.asked_about = validated(ContactSerializer, {kind: typed})["contact"]
        return self.cleaned_data

    def _keep(self, text: str) -> None:
        """A browser forgets the chosen file, so the next question starts from its text."""
        self.data = {"proof": text, "contact": self.data.get("contact", "")}
