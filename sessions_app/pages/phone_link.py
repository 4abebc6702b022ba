"""A sandbox session's link as a QR code, and whether a phone could use it."""

from dataclasses import dataclass
from ipaddress import ip_address
from urllib.parse import urlsplit

from django.http import HttpRequest

from core import qr
from core.urls_public import absolute_url
from sessions_app.capture.links import session_path
from sessions_app.models import Session, State


@dataclass(frozen=True)
class PhoneLink:
    url: str

    @property
    def qr_svg(self) -> str:
        return qr.qr_svg(self.url)

    @property
    def host(self) -> str:
        return urlsplit(self.url).hostname or ""

    @property
    def is_local(self) -> bool:
        try:
            address = ip_address(self.host)
        except ValueError:
            return self.host.rpartition(".")[2] == "localhost"
        return address.is_loopback or address.is_unspecified

    @property
    def is_secure(self) -> bool:
        return urlsplit(self.url).scheme == "https"


def phone_link(request: HttpRequest, session: Session) -> PhoneLink | None:
    """Never for production, where whoever holds the link can stand in for the customer."""
    if session.is_sandbox and session.state == State.IDLE:
        return PhoneLink(absolute_url(request, session_path(session)))
    return None
