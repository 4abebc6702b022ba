from datetime import timedelta

from django.utils import timezone

from core.idempotency.models import KeyedRequest
from core.jobs.registry import JobKind, register


def forget_expired() -> None:
    KeyedRequest.objects.filter(expires_at__lte=timezone.now()).delete()


register(JobKind("idempotency.forget_expired", forget_expired, every=timedelta(minutes=10)))
