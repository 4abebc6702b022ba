"""Who is at work. Views set it, so that services can record without passing it along."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple
from uuid import UUID

from django.db import models


class ActorType(models.TextChoices):
    USER = "user"
    API_KEY = "api_key", "API key"
    STAFF = "staff"
    SYSTEM = "system"


class Actor(NamedTuple):
    type: ActorType
    id: UUID | None = None
    label: str = ""
    address: str = ""
    tenant_id: UUID | None = None


SYSTEM = Actor(ActorType.SYSTEM)
current: ContextVar[Actor] = ContextVar("actor", default=SYSTEM)


@contextmanager
def using(actor: Actor) -> Iterator[None]:
    token = current.set(actor)
    try:
        yield
    finally:
        current.reset(token)
