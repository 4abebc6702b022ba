from django.apps import apps
from django_scopes import scopes_disabled

from core.audit.models import AuditEntry


@scopes_disabled()
def every_row():
    return str([list(model._base_manager.values()) for model in apps.get_models()])


@scopes_disabled()
def audited(partner, prefix):
    entries = AuditEntry.objects.filter(tenant_id=partner.tenant.pk, action__startswith=prefix)
    return sorted(entries, key=lambda entry: entry.action)
