"""Reads the VERAPROOF_* variables. A bad value stops start-up with a message that names it."""

import math
import re
from collections.abc import Mapping
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

_env = environ.Env()
_RATE = re.compile(r"[1-9]\d*/[smhd]")


def text(name: str, default: str = "") -> str:
    """A variable that is blank counts as unset."""
    return str(_env.str(f"VERAPROOF_{name}", default="")).strip() or default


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


def origin(name: str) -> str:
    """An address such as https://verify.example.com, without its trailing slash, or ''."""
    value = text(name).rstrip("/")
    if not value:
        return ""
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
    return ImproperlyConfigured(f"VERAPROOF_{name} must be {expected}, not {text(name)!r}.")
