"""Row locks that several apps share. docs/architecture.md gives the order of all locks."""

from uuid import UUID

from accounts.models import Tenant, User


def lock_tenant(tenant_id: UUID) -> Tenant:
    """For whatever counts a tenant's rows and then changes them, until the transaction ends.

    `no_key` lets other transactions go on adding rows that refer to the tenant.
    """
    return Tenant.objects.select_for_update(no_key=True).get(pk=tenant_id)


def lock_user(user: User) -> None:
    """Comes before the locks on the user's devices and second factor."""
    User.objects.select_for_update(no_key=True).filter(pk=user.pk).first()
