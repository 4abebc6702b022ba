from django import forms

from sessions_app.analytics.forms import DatedForm, day_field
from sessions_app.fairness.serializers import ParityQuery


class ParityForm(DatedForm):
    serializer_class = ParityQuery

    metadata_key = forms.CharField(
        label="Metadata key",
        widget=forms.TextInput({"placeholder": "None: by platform", "list": "metadata-keys"}),
    )
    date_from = day_field("From")
    date_to = day_field("To")
