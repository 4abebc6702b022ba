"""Erases a closed account, a short stretch of work at a time."""

import time
from collections.abc import Iterator
from datetime import timedelta

from django.contrib.admin.models import LogEntry
from django_scopes import scopes_disabled

from accounts.models import Tenant
from billing.services.closing import forget_payer
from branding.services import branding_of, logo_key
from core.audit.services import audit, erase_log
from core.jobs.registry import JobKind, register
from core.jobs.services import enqueue
from sessions_app import storage
from sessions_app.retention import removal
from sessions_app.retention.ownership import paths_to_tenant, rows_of

FOR_THE_BOOKS = ("accounts.Tenant", "billing.Invoice", "billing.Order")
# Each session takes its fingerprints with it, which are hundreds of rows.
SESSIONS_AT_ONCE = 25
ROWS_AT_ONCE = 500
SECONDS_PER_RUN = 10


def erase(tenant_id: str) -> bool:
    """True once nothing is left. Each run starts over, and finds less to do."""
    tenant = Tenant.objects.get(pk=tenant_id, closed_at__isnull=False)
    deadline = time.monotonic() + SECONDS_PER_RUN
    with scopes_disabled():
        return all(time.monotonic() < deadline for _ in _batches(tenant))


def _batches(tenant: Tenant) -> Iterator[None]:
    """Files go before the rows that lead to them, so a failure loses track of nothing."""
    if logo := branding_of(tenant).logo_name:
        storage.delete(logo_key(logo))
    sessions = rows_of(tenant, "sessions_app.Session")
    while ids := list(sessions.values_list("pk", flat=True)[:SESSIONS_AT_ONCE]):
        for session_id in ids:
            storage.delete_folder(storage.folder_of(tenant.pk, session_id))
        sessions.model.objects.filter(pk__in=ids).delete()
        yield
    storage.delete_folder(storage.folder_of(tenant.pk))
    # Before their webhooks, each of which would take all of its deliveries in one transaction.
    yield from _delete_rows(tenant, "webhooks.WebhookEvent")
    users = [str(pk) for pk in tenant.users.values_list("pk", flat=True)]
    LogEntry.objects.filter(object_id__in=users).delete()

    for label in _small_tables():
        yield from _delete_rows(tenant, label)
    # Last, so that an outage at Stripe holds up nothing else.
    forget_payer(tenant)
    yield from _delete_rows(tenant, "billing.Card")
    erase_log(tenant.pk)
    audit(tenant.pk, "account.erased", tenant.pk)
    removal.flush_old_pages()


def _small_tables() -> list[str]:
    """Those furthest from the tenant come first, and users last, since others refer to them."""
    paths = paths_to_tenant()
    labels = paths.keys() - {*FOR_THE_BOOKS, "billing.Card", "audit.AuditEntry"}
    return sorted(labels, key=lambda it: (it == "accounts.User", -paths[it].count("__"), it))


def _delete_rows(tenant: Tenant, label: str) -> Iterator[None]:
    rows = rows_of(tenant, label)
    while batch := list(rows.values_list("pk", flat=True)[:ROWS_AT_ONCE]):
        rows.model._base_manager.filter(pk__in=batch).delete()
        yield


def _go_on(is_done: bool, tenant_id: str) -> None:
    if not is_done:
        enqueue(ERASE, tenant_id=tenant_id)


ERASE = register(
    JobKind(
        "retention.erase_account",
        erase,
        commit=_go_on,
        lease=timedelta(minutes=10),
        max_tries=removal.UNTIL_DONE,
    )
)
