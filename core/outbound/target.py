"""A URL, parsed once, so that the guard and the connection cannot read it differently."""

import socket
from contextlib import suppress
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address
from urllib.parse import quote, urlsplit

import idna

from core.outbound.errors import Refused

Address = IPv4Address | IPv6Address
DEFAULT_PORTS = {"http": 80, "https": 443}


@dataclass(frozen=True)
class Target:
    scheme: str
    host: str
    port: int
    path: str

    @classmethod
    def of(cls, url: str) -> "Target":
        try:
            parts = urlsplit(url)
            if "@" in parts.netloc:
                raise Refused("The URL must not hold a user name or password.")
            if parts.scheme not in DEFAULT_PORTS or not parts.hostname:
                raise Refused("The URL must be a full http or https URL.")
            path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
            return cls(
                parts.scheme,
                canonical_host(parts.hostname),
                parts.port or DEFAULT_PORTS[parts.scheme],
                quote(path, safe="%/?:@!$&'()*+,;=[]"),
            )
        except ValueError:
            raise Refused("The URL's host or port is not valid.") from None

    @property
    def authority(self) -> str:
        host = f"[{self.host}]" if ":" in self.host else self.host
        return host if self.port == DEFAULT_PORTS[self.scheme] else f"{host}:{self.port}"

    @property
    def canonical_url(self) -> str:
        return f"{self.scheme}://{self.authority}{self.path}"


def canonical_host(host: str) -> str:
    """Lower-case ASCII, with an address in its usual spelling. Raises ValueError."""
    if not host.isascii():
        host = idna.encode(host, uts46=True).decode()
    host = host.lower().removesuffix(".")
    if address := literal_address(host):
        return str(address)
    if not host or not host.isprintable() or set(host) & set(" :%\\"):
        raise ValueError(host)
    return host.encode("idna").decode()  # Refuses an empty or overlong label.


def literal_address(host: str) -> Address | None:
    with suppress(ValueError):
        address = ip_address(host)
        return getattr(address, "ipv4_mapped", None) or address
    # Resolvers also read 2130706433, 0x7f.1 and 0177.0.0.1 as addresses.
    with suppress(OSError, ValueError):
        return IPv4Address(socket.inet_aton(host))
    return None
