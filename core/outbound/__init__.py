"""The only way out to an address that a user gave."""

from core.outbound.client import Answer, post
from core.outbound.errors import OutboundError, Refused, TimedOut
from core.outbound.guard import check
from core.outbound.target import Target

__all__ = ["Answer", "OutboundError", "Refused", "Target", "TimedOut", "check", "post"]
