"""For what outlives a request, such as a signed link or a hold on a session."""

from uuid import UUID

from django_scopes import scopes_disabled

from accounts.keys.services import is_active
from accounts.models import ApiKey, User
from accounts.rights import Right


def still_may(caller_id: UUID | None, right: Right) -> bool:
    """Whether this user or API key would be let in now."""
    mine = {"pk": caller_id, "tenant__suspended_at": None}
    with scopes_disabled():
        caller = (
            User.objects.filter(is_active=True, **mine).first()
            or ApiKey.objects.filter(is_active(), **mine).first()
        )
    return caller is not None and right in caller.rights
