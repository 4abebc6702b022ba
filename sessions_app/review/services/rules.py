"""A tenant's rules, which are numbered from 1 without gaps."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django.db import transaction
from django.shortcuts import get_object_or_404
from django.utils import timezone
from rest_framework.exceptions import PermissionDenied

from accounts.locking import lock_tenant
from accounts.models import Tenant
from core.audit.services import audit
from core.errors import Conflict
from sessions_app.review.conditions import Kind
from sessions_app.review.models import ReviewSettings, Rule
from sessions_app.review.policy import Policy

MAX_RULES = 50


def policy_of(tenant: Tenant) -> Policy:
    is_strict = ReviewSettings.objects.filter(tenant=tenant, strict_mode=True).exists()
    return Policy(list(tenant.rules.all()), is_strict)


def placed(rule: Rule, others: Sequence[Rule], position: int | None) -> list[Rule]:
    """Without a position, or with one past the end, the rule goes last."""
    at = position - 1 if position else len(others)
    return [*others[:at], rule, *others[at:]]


def create_rule(tenant: Tenant, *, position: int | None = None, **values: Any) -> Rule:
    with _locked(tenant) as rules:
        if len(rules) >= MAX_RULES:
            raise PermissionDenied(f"An account can have {MAX_RULES} rules. Delete one first.")
        rule = Rule.objects.create(tenant=tenant, position=len(rules) + 1, **values)
        _number(placed(rule, rules, position))
        _audit(rule, "rule.created")
    return rule


def update_rule(rule: Rule, *, position: int | None = None, **values: Any) -> Rule:
    """Changes only what is named."""
    with _locked(rule.tenant) as rules:
        rule = get_object_or_404(Rule.objects.all(), pk=rule.pk)
        changed = [name for name, value in values.items() if getattr(rule, name) != value]
        for name in changed:
            setattr(rule, name, values[name])
        was_at, others = rule.position, [each for each in rules if each != rule]
        _number(placed(rule, others, position or was_at))
        if rule.position != was_at:
            changed.append("position")
        if changed:
            rule.updated_at = timezone.now()
            rule.save()
            _audit(rule, "rule.updated", changed=sorted(changed))
    return rule


def delete_rule(rule: Rule) -> None:
    with _locked(rule.tenant) as rules:
        rule = get_object_or_404(Rule.objects.all(), pk=rule.pk)
        _number([each for each in rules if each != rule])
        _audit(rule, "rule.deleted")
        rule.delete()


def reorder_rules(tenant: Tenant, rule_ids: Sequence[UUID]) -> list[Rule]:
    with _locked(tenant) as rules:
        by_id = {rule.pk: rule for rule in rules}
        if sorted(rule_ids) != sorted(by_id):
            raise Conflict("The order must name each of your rules once. List them and try again.")
        ordered = [by_id[rule_id] for rule_id in rule_ids]
        if ordered != rules:
            _number(ordered)
            audit(tenant.pk, "rule.reordered", rule_ids=[str(each) for each in rule_ids])
    return ordered


def set_strict_mode(tenant: Tenant, strict_mode: bool) -> None:
    with _locked(tenant):
        settings, _ = ReviewSettings.objects.get_or_create(tenant=tenant)
        if settings.strict_mode != strict_mode:
            settings.strict_mode = strict_mode
            settings.save()
            audit(tenant.pk, "strict_mode.enabled" if strict_mode else "strict_mode.disabled")


@contextmanager
def _locked(tenant: Tenant) -> Iterator[list[Rule]]:
    with transaction.atomic():
        lock_tenant(tenant.pk)
        yield list(tenant.rules.all())


def _number(rules: Sequence[Rule]) -> None:
    for position, rule in enumerate(rules, 1):
        rule.position = position
    Rule.objects.bulk_update(rules, ["position"])


def _audit(rule: Rule, action: str, **details: Any) -> None:
    # A rule's name and its keyword are free text, and may name a customer.
    is_keyword = rule.condition["type"] == Kind.KEYWORD
    audit(
        rule.tenant_id,
        action,
        rule.pk,
        condition={"type": Kind.KEYWORD.value} if is_keyword else rule.condition,
        decision=rule.decision,
        enabled=rule.enabled,
        position=rule.position,
        **details,
    )
