"""Contrast as WCAG 2 defines it, for colours written #RRGGBB."""

import colorsys
import math

WHITE = "#FFFFFF"
TEXT_CONTRAST = 4.5
SHAPE_CONTRAST = 3.0
_STEPS = 500


def contrast(one: str, other: str) -> float:
    darker, lighter = sorted((_luminance(one), _luminance(other)))
    return (lighter + 0.05) / (darker + 0.05)


def as_text(ratio: float) -> str:
    """Rounded down, so that a refused 4.499 never reads as 4.50."""
    return f"{math.floor(ratio * 100) / 100:.2f}:1"


def legible_on(ground: str, color: str, ratio: float) -> str:
    """The nearest shade of the colour's own hue that has this contrast with the ground."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*_channels(color))
    far_end = 0 if _luminance(ground) > 0.5 else 1
    for step in range(_STEPS + 1):
        moved = lightness + (far_end - lightness) * step / _STEPS
        channels = colorsys.hls_to_rgb(hue, moved, saturation)
        shade = "#" + bytes(round(255 * channel) for channel in channels).hex().upper()
        if contrast(shade, ground) >= ratio:
            break
    return shade


def _channels(color: str) -> list[float]:
    return [byte / 255 for byte in bytes.fromhex(color[1:])]


def _luminance(color: str) -> float:
    red, green, blue = (
        value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4
        for value in _channels(color)
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue
