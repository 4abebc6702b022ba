"""Whether this process can reach all that a verification needs."""

import logging
from collections.abc import Callable

from django.conf import settings
from django.core.files.storage import default_storage

from core.connections import redis_client
from veraproof.installation.services import has_wrong_secret_key

logger = logging.getLogger(__name__)


def readiness() -> dict[str, str]:
    probes: dict[str, Callable[[], object]] = {"database": _database}
    if settings.REDIS_URL:
        probes["redis"] = redis_client().ping
    if settings.USES_S3:
        # A listing, because asking for one file cannot tell a missing bucket from a missing file.
        probes["storage"] = lambda: default_storage.listdir("ready-check")
    return {name: _outcome(name, probe) for name, probe in probes.items()}


class SecretKeyChanged(Exception):
    """Another process has changed it since this one started."""


def _database() -> None:
    if has_wrong_secret_key():
        raise SecretKeyChanged


def _outcome(name: str, probe: Callable[[], object]) -> str:
    try:
        probe()
    except Exception as error:
        logger.warning("Not ready: %s (%s)", name, type(error).__name__)
        return "down"
    return "ok"
