"""Tells the audit log who is at work."""

from contextlib import AbstractContextManager

from django.http import HttpRequest

from accounts.models import ApiKey, User
from core.audit.actor import Actor, ActorType, using
from core.throttling import address_of


def name_of(caller: User | ApiKey) -> str:
    if isinstance(caller, User):
        return caller.email
    return f"{caller.name} ...{caller.last_four}".strip()


def acting_as(caller: User | ApiKey, request: HttpRequest) -> AbstractContextManager[None]:
    kind = ActorType.USER if isinstance(caller, User) else ActorType.API_KEY
    return using(Actor(kind, caller.pk, name_of(caller), address_of(request), caller.tenant_id))
