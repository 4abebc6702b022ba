"""Closing an account: access and billing end in one transaction, and a job erases the rest."""

from django.db import transaction
from django.utils import timezone
from django_scopes import scope
from rest_framework.exceptions import ValidationError

from accounts.models import ApiKey, Role, Tenant, User
from accounts.security import lockout
from billing.services.closing import stop_billing, unpaid_invoices
from core.audit.services import audit
from core.errors import Conflict
from core.jobs.services import enqueue
from core.mail import send_mail
from sessions_app.retention import removal
from sessions_app.retention.erasure import ERASE
from webhooks.services.redaction import stop_all


def obstacle(user: User) -> str:
    """Why this user cannot close their account. Empty if they can."""
    if user.tenant.is_demo:
        return "The demo account cannot be closed: the try link depends on it."
    masters = User.objects.filter(role=Role.MASTER_ADMIN, is_active=True)
    if not masters.filter(tenant=user.tenant).exists():
        return ""
    if not user.is_master_admin:
        return "This account holds a Master_Admin, so only a Master_Admin can close it."
    if not masters.exclude(tenant=user.tenant).filter(tenant__suspended_at=None).exists():
        return "This account holds the last Master_Admin. Make one in another account first."
    return ""


def close_account(user: User, password: str) -> Tenant:
    """Call it outside any transaction, or a wrong password would not count towards a lockout."""
    with lockout.guess(user):
        if not user.check_password(password):
            answer = ValidationError({"password": "This is not your password."})
            raise lockout.WrongGuess("password", answer)
    tenant = user.tenant
    with transaction.atomic(), scope(tenant=tenant):
        # Locked, so that the last two Master_Admins cannot both close at once.
        masters = User.objects.filter(role=Role.MASTER_ADMIN).order_by("pk")
        list(masters.select_for_update(no_key=True))
        if reason := obstacle(user):
            raise Conflict(reason)
        now = timezone.now()
        # Suspended too, which every door already checks.
        if not Tenant.objects.filter(pk=tenant.pk, closed_at=None).update(
            closed_at=now, suspended_at=now
        ):
            raise Conflict("This account is already closed.")
        stop_billing(tenant)
        stop_all(tenant)
        admins = tenant.users.filter(role__in=(Role.ADMIN, Role.MASTER_ADMIN), is_active=True)
        context = {"closer": user.email, "invoices": unpaid_invoices(tenant)}
        send_mail("account_closed", admins.values_list("email", flat=True), context)
        _end_access(tenant)
        audit(tenant.pk, "account.closed", tenant.pk)
        enqueue(ERASE, tenant_id=str(tenant.pk))
        removal.run_later(ERASE, removal.SECOND_PASS_AFTER, tenant_id=str(tenant.pk))
    tenant.refresh_from_db()
    return tenant


def _end_access(tenant: Tenant) -> None:
    ApiKey.objects.filter(revoked_at=None).update(revoked_at=timezone.now())
    for member in tenant.users.all():
        # The address is free to sign up again at once, however long the erasure takes.
        member.email, member.name, member.is_active = f"{member.pk}@closed.invalid", "", False
        member.set_unusable_password()
        member.save()
