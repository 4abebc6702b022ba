from typing import Any

from rest_framework import serializers

from core.days import DayRangeSerializer
from core.fields import ChoiceField, DateField, TextField
from core.jobs.models import Queue
from core.jobs.runs import RunOutcome


class ActivityFilterSerializer(DayRangeSerializer):
    search = TextField(
        required=False, max_length=120, help_text="A part of a worker or kind, or a reference."
    )
    worker = TextField(required=False, max_length=120)
    kind = TextField(required=False, max_length=100)
    queue = ChoiceField(Queue.values, required=False)
    outcome = ChoiceField(RunOutcome.values, required=False)
    date_from = DateField(required=False)
    date_to = DateField(required=False)


class WorkerActivitySerializer(serializers.Serializer[Any]):
    activity_id = serializers.IntegerField(source="pk")
    worker = serializers.CharField(help_text="Host and process id.")
    kind = serializers.CharField()
    queue = serializers.ChoiceField(Queue.values)
    reference = serializers.CharField(help_text="The id of the job or the delivery.")
    try_number = serializers.IntegerField()
    outcome = serializers.ChoiceField(RunOutcome.values)
    error = serializers.SerializerMethodField()
    started_at = serializers.DateTimeField()
    duration_ms = serializers.IntegerField(allow_null=True)

    def get_error(self, run: Any) -> str | None:
        return run.error or None
