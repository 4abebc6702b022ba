"""Tells the audit log who is at work."""

from contextlib import AbstractContextManager

from django.http import HttpRequest

from accounts.models import ApiKey, User
from core.audit.actor import Actor, ActorType, using
from core.throttling import address_of


def acting_as(caller: User | ApiKey, request: HttpRequest) -> AbstractContextManager[None]:
    address = address_of(request)
    if isinstance(caller, ApiKey):
        label = f"{caller.name} ...{caller.last_four}".strip()
        return using(Actor(ActorType.API_KEY, caller.pk, label, address, caller.tenant_id))
    return using(Actor(ActorType.USER, caller.pk, caller.email, address, caller.tenant_id))
