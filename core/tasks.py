from datetime import timedelta

from core import feeds
from core.jobs.registry import JobKind, register

TIDY_FEEDS = register(JobKind(name="core.tidy_feeds", work=feeds.tidy, every=timedelta(minutes=1)))
