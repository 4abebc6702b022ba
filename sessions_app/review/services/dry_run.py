"""What a rule, or strict mode, would have done to past sessions. Nothing is written."""

from collections import Counter
from dataclasses import dataclass, field
from typing import Any
from uuid import UUID

from django.shortcuts import get_object_or_404

from accounts.models import Environment, Tenant
from sessions_app.models import Session
from sessions_app.review.conditions import Facts
from sessions_app.review.models import Rule
from sessions_app.review.policy import Policy, matches
from sessions_app.review.services.rules import placed, policy_of

MOST_SESSIONS = 1000
MOST_EXAMPLES = 10


@dataclass
class DryRun:
    environment: str
    examined: int = 0
    matched: int = 0
    shadowed: int = 0
    counts: Counter[tuple[str, str]] = field(default_factory=Counter)
    examples: list[dict[str, Any]] = field(default_factory=list)

    @property
    def changed(self) -> int:
        return self.counts.total()

    @property
    def changes(self) -> list[dict[str, Any]]:
        return [
            {"before": before, "after": after, "count": count}
            for (before, after), count in self.counts.most_common()
        ]


def dry_run(
    tenant: Tenant,
    *,
    rule: dict[str, Any] | None = None,
    rule_id: UUID | None = None,
    strict_mode: bool | None = None,
    environment: str = Environment.PRODUCTION,
    limit: int = MOST_SESSIONS,
) -> DryRun:
    """Sets today's other rules against the same with this rule, enabled, in its place."""
    today = policy_of(tenant)
    others = [each for each in today.rules if each.pk != rule_id]
    tried = _rule_to_try(rule, rule_id)
    without = Policy(others, today.strict_mode)
    rules = placed(tried, others, tried.position) if tried else others
    trial = Policy(rules, today.strict_mode if strict_mode is None else strict_mode)
    earlier = rules[: rules.index(tried)] if tried else []

    result = DryRun(environment)
    past = Session.objects.filter(environment=environment, redacted_at=None).exclude(verdict="")
    for session in past.select_related("result_attempt").order_by("-created_at")[:limit]:
        facts = Facts(session)
        result.examined += 1
        if tried and matches(tried, facts):
            result.matched += 1
            result.shadowed += any(matches(each, facts) for each in earlier)
        before, after = without.ruling_on(facts), trial.ruling_on(facts)
        if before.decision != after.decision:
            result.counts[before.decision, after.decision] += 1
            if len(result.examples) < MOST_EXAMPLES:
                change = {"before": before.decision, "after": after.decision}
                result.examples.append({"session": session, "reason": after.reason, **change})
    return result


def _rule_to_try(values: dict[str, Any] | None, rule_id: UUID | None) -> Rule | None:
    if values is None and rule_id is None:
        return None
    rule = get_object_or_404(Rule.objects.all(), pk=rule_id) if rule_id else Rule()
    for name, value in (values or {}).items():
        setattr(rule, name, value)
    rule.enabled = True
    return rule
