from django import forms

from accounts.keys import serializers
from accounts.models import Environment
from core.pages.forms import PageForm


class NewApiKeyForm(PageForm):
    serializer_class = serializers.NewApiKeySerializer
    environment = forms.CharField(widget=forms.Select(choices=Environment.choices))
