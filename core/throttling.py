"""Rate limits. A view names its `rate_category`, and settings.RATE_LIMITS gives the rate."""

import time
from ipaddress import IPv6Address, ip_address, ip_network
from typing import TYPE_CHECKING

from django.conf import settings
from django_ratelimit.core import get_usage
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

if TYPE_CHECKING:
    from rest_framework.views import APIView

HEADERS_KEY = "veraproof.rate_limit_headers"


class RateLimited(Throttled):
    def __init__(self, seconds: int) -> None:
        super().__init__(detail=f"Rate limit exceeded. Please try again in {seconds} seconds.")
        self.wait = seconds


class CategoryThrottle(BaseThrottle):
    """Counts a tenant's requests together, and anonymous ones by their address."""

    def allow_request(self, request: Request, view: "APIView") -> bool:
        category = getattr(view, "rate_category", "")
        rate = settings.RATE_LIMITS.get(category)
        if rate is None:
            return True
        usage = get_usage(request, group=category, key=_caller, rate=rate, increment=True)
        seconds = max(usage["time_left"], 0) + 1  # A window includes its last second.
        request.META[HEADERS_KEY] = {
            "X-RateLimit-Limit": usage["limit"],
            "X-RateLimit-Remaining": max(usage["limit"] - usage["count"], 0),
            "X-RateLimit-Reset": int(time.time()) + seconds,
        }
        if usage["should_limit"]:
            raise RateLimited(seconds)
        return True


def _caller(category: str, request: Request) -> str:
    if tenant := getattr(request.user, "tenant", None):
        return str(tenant.pk)
    try:
        address = ip_address(request.META.get("REMOTE_ADDR", ""))
    except ValueError:  # A proxy may forward any text.
        return "unknown"
    if isinstance(address, IPv6Address):
        # One household has a whole /64 to choose addresses from.
        return str(address.ipv4_mapped or ip_network((address.packed, 64), strict=False))
    return str(address)
