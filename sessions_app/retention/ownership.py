"""Which tables hold a tenant's rows. Read from the models, so that a new one is not missed."""

from collections import deque
from functools import cache
from typing import Any

from django.apps import apps
from django.db.models import Model, QuerySet

from accounts.models import Tenant


@cache
def paths_to_tenant() -> dict[str, str]:
    """For each such model's label, the look-up that leads to its tenant."""
    paths = {model._meta.label: _path_from(model) for model in apps.get_models()}
    return {label: path for label, path in paths.items() if path}


def rows_of(tenant: Tenant, label: str) -> QuerySet[Any]:
    rows: QuerySet[Any] = apps.get_model(label)._base_manager.all()
    return rows.filter(**{paths_to_tenant()[label]: tenant.pk})


def _path_from(start: type[Model]) -> str | None:
    """The shortest chain of keys that cannot be null. Any other would miss some rows."""
    if start is Tenant:
        return "pk"
    waiting: deque[tuple[Any, tuple[str, ...]]] = deque([(start, ())])
    seen = {start}
    while waiting:
        model, path = waiting.popleft()
        for field in model._meta.concrete_fields:
            target = field.related_model
            if target is Tenant or (target is None and field.name == "tenant_id"):
                return "__".join((*path, field.name))
            if target and not field.null and target not in seen:
                seen.add(target)
                waiting.append((target, (*path, field.name)))
    return None
