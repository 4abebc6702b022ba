"""Connections that a process's threads share."""

from functools import cache

import redis
from django.conf import settings
from django.db import connection


@cache
def redis_client() -> redis.Redis:
    """Thread-safe. It reconnects by itself after Redis has been away."""
    return redis.Redis.from_url(settings.REDIS_URL, **settings.REDIS_OPTIONS)


def release_database() -> None:
    """Hands a pooled connection back before a long wait. The next query takes another."""
    if getattr(connection, "pool", None) and not connection.in_atomic_block:
        connection.close()
