"""Which addresses are pages for people who sign in. All others know nothing of cookies."""

from django.http import HttpRequest
from django.utils.http import url_has_allowed_host_and_scheme

DASHBOARD = "/dashboard"
_FIRST_SEGMENTS = frozenset(
    {"dashboard", "admin", "login", "logout", "signup"}
    | {"forgot-password", "reset-password", "accept-invitation"}
)


def is_page(request: HttpRequest) -> bool:
    return request.path_info.removeprefix("/").partition("/")[0] in _FIRST_SEGMENTS


def local_path(target: str | None, default: str = DASHBOARD) -> str:
    """`target` if it is a path on this site, so that a link cannot send people elsewhere."""
    if not (target and target.startswith("/") and target.isprintable()):
        return default
    return target if url_has_allowed_host_and_scheme(target, allowed_hosts=None) else default
