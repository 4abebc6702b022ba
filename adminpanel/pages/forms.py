from django import forms

from adminpanel.serializers import TenantFilterSerializer
from adminpanel.tenants import TenantStatus
from billing.models import Tier
from core.pages.filters import FilterForm


class TenantFilterForm(FilterForm):
    serializer_class = TenantFilterSerializer

    search = forms.CharField(
        widget=forms.SearchInput({"placeholder": "Email address or tenant ID"})
    )
    subscription_tier = forms.CharField(
        label="Plan", widget=forms.Select(choices=[("", "Any"), *Tier.choices])
    )
    status = forms.CharField(widget=forms.Select(choices=[("", "Any"), *TenantStatus.choices]))
