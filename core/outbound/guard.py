"""Decides which addresses a user's URL may lead to."""

import socket
import threading
from concurrent.futures import Future
from contextlib import suppress
from ipaddress import IPv4Address, ip_network
from urllib.parse import urlsplit

from django.conf import settings

from core.outbound.errors import OutboundError, Refused, TimedOut
from core.outbound.target import Address, Target, canonical_host, literal_address

CHECK_SECONDS = 2
GLOBAL_UNICAST = ip_network("2000::/3")
NAT64 = ip_network("64:ff9b::/96")
# Older Pythons count most of this block as global.
PROTOCOL_ASSIGNMENTS = ip_network("192.0.0.0/24")


def check(url: str) -> Target:
    """For saving a URL. A name that does not resolve yet passes: each connection checks again."""
    target = Target.of(url)
    try:
        permitted_addresses(target, CHECK_SECONDS)
    except Refused:
        raise
    except OutboundError:
        pass
    return target


def permitted_addresses(target: Target, seconds: float) -> list[Address]:
    """Connect to these and not to the name, whose next answer could be another."""
    permitted = [
        address
        for address in _addresses(target.host, seconds)
        if is_public(address) or _is_allowed(target, address)
    ]
    if not permitted:
        raise Refused(
            f"{target.host} is a private, loopback or link-local address, or leads to one. To "
            "reach it, whoever runs this server must add it to VERAPROOF_WEBHOOK_ALLOW_HOSTS."
        )
    return permitted


def is_public(address: Address) -> bool:
    if isinstance(address, IPv4Address):
        return address.is_global and not (address.is_multicast or address in PROTOCOL_ASSIGNMENTS)
    if address in NAT64:
        return is_public(IPv4Address(address.packed[-4:]))
    return address in GLOBAL_UNICAST and address.is_global and not address.sixtofour


def _is_allowed(target: Target, address: Address) -> bool:
    return any(_covers(entry, target, address) for entry in settings.WEBHOOK_ALLOW_HOSTS)


def _covers(entry: str, target: Target, address: Address) -> bool:
    """An entry is an address, a network, a name, or a name or address with a port."""
    with suppress(ValueError):
        return address in ip_network(entry, strict=False)
    with suppress(ValueError):
        parts = urlsplit(entry if "//" in entry else f"//{entry}")
        host = canonical_host(parts.hostname or "")
        return host in (target.host, str(address)) and parts.port in (None, target.port)
    return False


def _addresses(host: str, seconds: float) -> list[Address]:
    if address := literal_address(host):
        return [address]
    # Loopback by definition (RFC 6761), whatever a resolver says.
    found = ["127.0.0.1", "::1"] if f".{host}".endswith(".localhost") else _resolve(host, seconds)
    return list(filter(None, map(literal_address, dict.fromkeys(found))))


def _resolve(host: str, seconds: float) -> list[str]:
    found: Future[list[str]] = Future()

    def look_up() -> None:
        try:
            records = socket.getaddrinfo(host, None, type=socket.SOCK_STREAM)
        except OSError:
            found.set_exception(OutboundError(f"The name {host} does not resolve."))
        else:
            found.set_result([str(record[4][0]) for record in records])

    # On a thread, because the system's resolver takes no deadline.
    threading.Thread(target=look_up, name="resolver", daemon=True).start()
    try:
        return found.result(seconds)
    except TimeoutError:
        raise TimedOut(f"Looking up {host} took too long.") from None
