"""A tenant's two periods, and what follows from them."""

from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django_scopes import scope

from accounts.models import Tenant
from core.audit.services import audit
from sessions_app.models import Session
from sessions_app.retention.models import Policy


def policy_of(tenant: Tenant) -> Policy:
    with scope(tenant=tenant):
        return Policy.objects.first() or Policy(tenant=tenant)


def set_policy(tenant: Tenant, **days: int) -> Policy:
    """A period that is left out stays. Claims that were already made keep their dates."""
    with transaction.atomic(), scope(tenant=tenant):
        policy, _ = Policy.objects.select_for_update().get_or_create(tenant=tenant)
        if changes := {name: new for name, new in days.items() if new != getattr(policy, name)}:
            before = {f"previous_{name}": getattr(policy, name) for name in changes}
            Policy.objects.update(**changes)
            policy.refresh_from_db()
            audit(tenant.pk, "retention.changed", tenant.pk, **changes, **before)
    return policy


def count_due(tenant: Tenant, capture_days: int) -> int:
    """How many sessions would lose their captures now under this period."""
    now = timezone.now()
    with scope(tenant=tenant):
        old = Session.objects.filter(created_at__lte=now - timedelta(days=capture_days))
        unclaimed = old.filter(Q(claimed_until=None) | Q(claimed_until__lte=now))
        return unclaimed.exclude(video_key="").count()


def unclaimed_deletion_time(session: Session, policy: Policy) -> datetime:
    return session.created_at + timedelta(days=policy.capture_days)
