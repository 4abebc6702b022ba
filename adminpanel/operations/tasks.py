from datetime import timedelta

from adminpanel.operations import activity, counters
from core.jobs.registry import JobKind, register

FOLD_COUNTERS = register(
    JobKind(name="operations.fold_counters", work=counters.fold, every=timedelta(minutes=1))
)

PRUNE_ACTIVITY = register(
    JobKind(name="operations.prune_activity", work=activity.prune, every=timedelta(hours=1))
)
