from typing import Any

from django.core.cache.backends.redis import RedisCache, RedisCacheClient

from core.connections import redis_client


class _SharedClient(RedisCacheClient):
    def get_client(self, key: Any = None, *, write: bool = False) -> Any:
        return redis_client()


class SharedRedisCache(RedisCache):
    """Django makes a cache for each request under ASGI, and each would connect afresh."""

    def __init__(self, server: str, params: dict[str, Any]) -> None:
        super().__init__(server, params)
        self._class = _SharedClient
