"""The `date_from` and `date_to` of a query: days in UTC, both included."""

from datetime import UTC, date, datetime, time
from typing import Any

from django.db.models import Q
from rest_framework import serializers


class DayRangeSerializer(serializers.Serializer[Any]):
    # A subclass declares the two fields, where it wants them among its others.
    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("date_from", date.min) > attrs.get("date_to", date.max):
            raise serializers.ValidationError({"date_from": "Must not be after date_to."})
        return attrs


def within_days(field: str, date_from: date | None, date_to: date | None) -> Q:
    """Compares instants, because a comparison of dates could not use an index."""
    days = Q()
    if date_from:
        days &= Q((f"{field}__gte", datetime.combine(date_from, time.min, UTC)))
    if date_to:
        days &= Q((f"{field}__lte", datetime.combine(date_to, time.max, UTC)))
    return days
