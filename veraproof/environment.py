"""Reads the VERAPROOF_* variables. A bad value stops start-up with a message that names it."""

import math
import os
import re
from collections.abc import Mapping
from ipaddress import ip_network
from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

names_read: set[str] = set()
"""Any other VERAPROOF_* variable is a mistake, so read each whether or not it applies."""

SHORTEST_SECRET = 32
_RATE = re.compile(r"[1-9]\d*/[smhd]")
_DEFAULT_PORT = re.compile(r"^(http://.*):80$|^(https://.*):443$")
_SMTP_PORTS = {"smtp": 25, "smtp+tls": 587, "smtp+ssl": 465}


def text(name: str, default: str = "") -> str:
    """A variable that is blank counts as unset."""
    names_read.add(name)
    return os.environ.get(f"VERAPROOF_{name}", "").strip() or default


def secret(name: str) -> str:
    """Empty if unset. Whoever guesses it can sign any token."""
    value = text(name)
    if 0 < len(value) < SHORTEST_SECRET:
        raise ImproperlyConfigured(
            f"VERAPROOF_{name} must have at least {SHORTEST_SECRET} characters. "
            "Make one with: openssl rand -hex 48"
        )
    return value


def items(name: str) -> list[str]:
    return [item.strip() for item in text(name).split(",") if item.strip()]


def whole_number(name: str, default: int, minimum: int = 1) -> int:
    value = text(name, str(default))
    if not (value.isascii() and value.isdigit()) or int(value) < minimum:
        raise _bad(name, f"a whole number of at least {minimum}")
    return int(value)


def seconds(name: str, default: float) -> float:
    try:
        value = float(text(name, str(default)))
    except ValueError:
        value = math.nan
    if not 0 < value < math.inf:
        raise _bad(name, "a number of seconds above 0")
    return value


def choice(name: str, choices: tuple[str, ...], default: str) -> str:
    value = text(name, default).lower()
    if value not in choices:
        raise _bad(name, "one of " + ", ".join(choices))
    return value


def switch(name: str, default: bool = False) -> bool:
    value = text(name, "on" if default else "off").lower()
    if value not in ("on", "true", "yes", "1", "off", "false", "no", "0"):
        raise _bad(name, "on or off")
    return value in ("on", "true", "yes", "1")


def origin(name: str) -> str:
    """An address such as https://verify.example.com, without its trailing slash, or ''."""
    return _origin(name, text(name)) if text(name) else ""


def origins(name: str) -> list[str]:
    """Origins as a browser spells them, which is without the scheme's own port, or '*'."""
    return [
        item if item == "*" else _DEFAULT_PORT.sub(r"\1\2", _origin(name, item))
        for item in items(name)
    ]


def _origin(name: str, value: str) -> str:
    value = value.rstrip("/")
    expected = "an http or https address with no path, such as https://verify.example.com"
    try:
        parts = urlsplit(value)
        port = parts.port
        host = (parts.hostname or "").encode("idna").decode()
    except ValueError:
        raise _bad(name, expected) from None
    extras = parts.path or parts.query or parts.fragment or "@" in parts.netloc
    if parts.scheme not in ("http", "https") or extras or not re.fullmatch(r"[\w.:-]+", host):
        raise _bad(name, expected)
    host = f"[{host}]" if ":" in host else host
    return f"{parts.scheme}://{host}" + (f":{port}" if port else "")


def networks(name: str) -> list[str]:
    """Addresses and networks. '*' stands for all of them."""
    if text(name) == "*":
        return ["*"]
    try:
        return [str(ip_network(item, strict=False)) for item in items(name)]
    except ValueError:
        raise _bad(name, "a list of addresses or networks, such as 127.0.0.1,10.0.0.0/8") from None


def email(name: str) -> dict[str, Any]:
    """Django's EMAIL_* settings, from an address such as smtp+tls://user:password@host."""
    value = text(name, "console://")
    if value.lower().rstrip(":/") == "console":
        return {"EMAIL_BACKEND": "django.core.mail.backends.console.EmailBackend"}
    # The message leaves the value out, because it holds a password.
    bad = ImproperlyConfigured(
        f"VERAPROOF_{name} must be console:// or an address such as "
        f"smtp+tls://user:password@mail.example.com:587 (schemes: {', '.join(_SMTP_PORTS)}), "
        "with any / ? or # in the password percent-encoded."
    )
    try:
        parts = urlsplit(value)
        port = parts.port or _SMTP_PORTS[parts.scheme]
    except (ValueError, KeyError):
        raise bad from None
    extras = parts.path.strip("/") or parts.query or parts.fragment
    if parts.scheme not in _SMTP_PORTS or not parts.hostname or " " in parts.hostname or extras:
        raise bad
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    if not (user + password).isascii():  # smtplib can send nothing else.
        raise ImproperlyConfigured(
            f"VERAPROOF_{name} must be an address whose user and password are ASCII, "
            "with any % in them written as %25."
        )
    if bool(user) != bool(password):  # Django would not sign in at all.
        raise ImproperlyConfigured(
            f"VERAPROOF_{name} must be an address with both a user and a password, or neither."
        )
    if port == _SMTP_PORTS["smtp+ssl"] and parts.scheme != "smtp+ssl":  # Each side would wait.
        raise ImproperlyConfigured(f"VERAPROOF_{name} must be smtp+ssl:// for port {port}.")
    return {
        "EMAIL_BACKEND": "django.core.mail.backends.smtp.EmailBackend",
        "EMAIL_HOST": parts.hostname,
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": user,
        "EMAIL_HOST_PASSWORD": password,
        "EMAIL_USE_TLS": parts.scheme == "smtp+tls",
        "EMAIL_USE_SSL": parts.scheme == "smtp+ssl",
    }


def rates(name: str, defaults: Mapping[str, str]) -> dict[str, str]:
    """The defaults, changed by a list such as 'auth=20/m'. 'off' removes a limit, or all."""
    if text(name).lower() == "off":
        return {}
    chosen = dict(defaults)
    for item in items(name):
        category, _, rate = item.lower().replace(" ", "").partition("=")
        if category not in defaults or not (rate == "off" or _RATE.fullmatch(rate)):
            raise _bad(name, f"off, or a list such as auth=20/m (for {', '.join(defaults)})")
        chosen[category] = rate
    return {category: rate for category, rate in chosen.items() if rate != "off"}


def _bad(name: str, expected: str) -> ImproperlyConfigured:
    value = re.sub(r"[^/]*@", "[hidden]@", text(name))  # An address may hold a password.
    return ImproperlyConfigured(f"VERAPROOF_{name} must be {expected}, not {value!r}.")
