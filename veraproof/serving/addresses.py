"""This machine's addresses, read from its interfaces without any network traffic."""

from collections.abc import Iterable
from ipaddress import IPv4Address

import ifaddr

# Containers, virtual machines and VPNs have private addresses too, but a phone cannot reach them.
_VIRTUAL_PREFIXES = (
    *("docker", "br-", "bridge", "veth", "virbr", "lxc", "lxd", "cni", "flannel", "podman"),
    *("vmnet", "vboxnet", "tun", "tap", "utun", "wg", "tailscale", "zt", "ppp"),
)


def lan_addresses(adapters: Iterable[ifaddr.Adapter]) -> list[str]:
    """Addresses on a private network, the likeliest to be shared with a phone first.

    A public address is never chosen for the user, as it would open the server to the internet.
    """
    found = [
        (adapter.nice_name.lower(), IPv4Address(entry.ip))
        for adapter in adapters
        for entry in adapter.ips
        if isinstance(entry.ip, str)
    ]
    usable = [
        (name, address)
        for name, address in found
        if not (address.is_global or address.is_loopback or address.is_link_local)
    ]
    usable.sort(key=lambda candidate: _rank(*candidate))
    return list(dict.fromkeys(str(address) for _, address in usable))


def _rank(name: str, address: IPv4Address) -> tuple[bool, bool, bool]:
    is_wifi = name.startswith(("wl", "wi-fi"))
    is_home_range = address.packed.startswith(bytes([192, 168]))
    return name.startswith(_VIRTUAL_PREFIXES), not is_wifi, not is_home_range


def all_addresses(adapters: Iterable[ifaddr.Adapter]) -> list[str]:
    return [
        entry.ip if isinstance(entry.ip, str) else entry.ip[0]
        for adapter in adapters
        for entry in adapter.ips
    ]


def url_host(host: str) -> str:
    return f"[{host}]" if ":" in host else host
