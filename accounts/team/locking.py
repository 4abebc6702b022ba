"""Changes that depend on who is in a team happen one at a time."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction
from django_scopes import scope
from rest_framework.exceptions import PermissionDenied

from accounts.locking import lock_tenant
from accounts.models import Tenant, User
from accounts.permissions import require
from accounts.rights import Right


def lock_team(tenant: Tenant) -> Tenant:
    """Returns the tenant as it is under the lock."""
    return lock_tenant(tenant.pk)


def still_allowed(user: User, right: Right) -> User:
    """The user as they are under the lock: their role may have changed while they waited."""
    current = User.objects.filter(pk=user.pk, is_active=True).first()
    if current is None:
        raise PermissionDenied("You are no longer a member of this team.")
    require(current, right)
    return current


@contextmanager
def managing(user: User, right: Right = Right.MANAGE) -> Iterator[User]:
    """A transaction in which `user` has the right and nobody else changes the team."""
    with transaction.atomic(), scope(tenant=user.tenant):
        lock_team(user.tenant)
        yield still_allowed(user, right)
