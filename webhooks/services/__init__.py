"""Every change to webhooks and their deliveries. Other apps need only `emit`."""

from webhooks.services.events import emit

__all__ = ["emit"]
