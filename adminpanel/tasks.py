from datetime import timedelta

from adminpanel.health import report
from core.jobs.registry import JobKind, register

PRUNE_HEALTH = register(
    JobKind(name="adminpanel.prune_health", work=report.prune, every=timedelta(hours=1))
)
