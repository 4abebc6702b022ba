from dataclasses import dataclass

MAX_BYTES = 2 * 1024 * 1024
MAX_PIXELS = 25_000_000
CONTENT_TYPES = {"png": "image/png", "jpg": "image/jpeg", "svg": "image/svg+xml"}


@dataclass(frozen=True)
class Logo:
    content: bytes
    extension: str
    needs_dark_ground: bool = False


class BadLogo(ValueError):
    """Its message is for the person who sent the file."""
