"""The plans that a new installation starts with. Staff may edit the rows afterwards."""

from decimal import Decimal
from typing import Any

# Plans differ in quota and price alone, so the list promises nothing that another plan lacks.
FEATURES = ["Tier 1 and Tier 2 checks", "Signed webhooks", "Your own branding", "Analytics"]
PLANS = [
    ("Sandbox", 100, "0", "0.10"),
    ("Starter", 1_000, "49", "0.05"),
    ("Professional", 10_000, "199", "0.02"),
    ("Enterprise", 100_000, "999", "0.01"),
]


def add_missing_plans(apps: Any, database: str) -> None:
    plans = apps.get_model("billing", "Plan").objects.using(database)
    for tier, quota, per_month, per_credit in PLANS:
        plans.get_or_create(
            tier=tier,
            defaults={
                "name": tier,
                "monthly_quota": quota,
                "price_per_month": Decimal(per_month),
                "price_per_verification": Decimal(per_credit),
                "features": FEATURES,
                "recommended": tier == "Professional",
            },
        )
