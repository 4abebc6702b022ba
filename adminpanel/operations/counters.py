"""Counters that all processes share. They outlive the rows that they count, and never go down."""

from collections import Counter
from collections.abc import Mapping

from django.db import transaction
from django.db.models import Sum

from adminpanel.operations.models import Increment

# A name, and its labels' values joined by commas.
Series = tuple[str, str]

FOLD_BATCH = 900


def add(amounts: Mapping[Series, int]) -> None:
    Increment.objects.bulk_create(
        Increment(name=name, labels=labels, amount=amount)
        for (name, labels), amount in amounts.items()
    )


def totals() -> Counter[Series]:
    """One statement, so that it sees a fold either whole or not at all."""
    rows = Increment.objects.values_list("name", "labels").annotate(total=Sum("amount"))
    return Counter({(name, labels): int(total) for name, labels, total in rows})


def fold() -> None:
    """Replaces each counter's rows by their sum, which keeps the table small."""
    while _fold_batch():
        pass


@transaction.atomic
def _fold_batch() -> bool:
    """Whether there may be more to fold."""
    rows = list(Increment.objects.select_for_update(skip_locked=True).order_by("pk")[:FOLD_BATCH])
    sums: Counter[Series] = Counter()
    for row in rows:
        sums[row.name, row.labels] += row.amount
    if len(sums) == len(rows):
        return False
    Increment.objects.filter(pk__in=[row.pk for row in rows]).delete()
    add(sums)
    return len(rows) == FOLD_BATCH
