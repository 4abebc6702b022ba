from django import forms

from adminpanel.operations.serializers import ActivityFilterSerializer
from core.jobs.models import Queue
from core.jobs.runs import RunOutcome
from core.pages.filters import FilterForm, day_field


class ActivityFilterForm(FilterForm):
    serializer_class = ActivityFilterSerializer

    search = forms.CharField(widget=forms.SearchInput({"placeholder": "Worker, job or ID"}))
    queue = forms.CharField(widget=forms.Select(choices=[("", "Any"), *Queue.choices]))
    outcome = forms.CharField(widget=forms.Select(choices=[("", "Any"), *RunOutcome.choices]))
    date_from = day_field("From")
    date_to = day_field("To")
