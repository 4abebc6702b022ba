"""What a page needs in order to wear a tenant's branding."""

from dataclasses import dataclass

from django.urls import reverse

from branding.colors import SHAPE_CONTRAST, TEXT_CONTRAST, legible_on
from branding.models import DEFAULT_COLORS, Branding

# The dark theme's --surface and --surface-muted in static/css/tokens.css.
DARK_SURFACE = "#151824"
DARK_SURFACE_MUTED = "#202433"


@dataclass(frozen=True)
class Theme:
    stylesheet_path: str | None
    logo_path: str | None
    logo_needs_dark_ground: bool


def theme_of(branding: Branding) -> Theme:
    digits = {name: color[1:] for name, color in branding.colors.items()}
    is_custom = branding.colors != DEFAULT_COLORS
    return Theme(
        stylesheet_path=reverse("branding-stylesheet", kwargs=digits) if is_custom else None,
        logo_path=logo_path(branding),
        logo_needs_dark_ground=branding.logo_needs_dark_ground,
    )


def logo_path(branding: Branding) -> str | None:
    return reverse("branding-logo-file", args=[branding.logo_name]) if branding.logo_name else None


def stylesheet(primary_color: str, secondary_color: str, button_color: str) -> str:
    """Colours are checked against white only, so the dark theme lightens those that would sink."""
    dark_accent = legible_on(DARK_SURFACE_MUTED, secondary_color, TEXT_CONTRAST)
    dark_button = legible_on(DARK_SURFACE, button_color, SHAPE_CONTRAST)
    return (
        f":root {{ --brand-primary: {primary_color}; --brand-secondary: {secondary_color}; "
        f"--brand-button: {button_color}; }}\n"
        "@media (prefers-color-scheme: dark) {\n"
        f"  :root {{ --brand-secondary: {dark_accent}; --brand-button: {dark_button}; }}\n"
        "}\n"
    )
