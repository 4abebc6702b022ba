from typing import Any

from django import forms

from branding.colors import WHITE, as_text, contrast
from branding.models import DEFAULT_COLORS
from branding.serializers import ColorsSerializer, spelled_out
from branding.theme import DARK_SURFACE_MUTED
from core.pages.forms import PageForm


class BrandingForm(PageForm):
    serializer_class = ColorsSerializer

    file = forms.FileField(label="Logo", allow_empty_file=True)
    primary_color = forms.CharField(
        label="Primary colour", help_text="Icons, progress, the dot and the ring."
    )
    secondary_color = forms.CharField(
        label="Secondary colour",
        help_text="Icons and progress in the dark theme. It is lightened where it would sink.",
    )
    button_color = forms.CharField(
        label="Button colour", help_text="The main button, under white text."
    )

    def api_data(self) -> dict[str, Any]:
        """Design tools copy a colour without its #, so a page takes every hex spelling."""
        return {name: self._color(name) or self[name].value() or "" for name in DEFAULT_COLORS}

    def _color(self, name: str) -> str | None:
        return spelled_out((self[name].value() or "").strip())

    def readings(self) -> list[dict[str, Any]]:
        """For each colour: how it is spelled, its contrast, and what is wrong with it."""
        return [
            {
                "name": name,
                "color": self._color(name),
                "contrast": self._contrast(name),
                "error": " ".join(map(str, self[name].errors)),
            }
            for name in DEFAULT_COLORS
        ]

    def _contrast(self, name: str) -> str:
        color = self._color(name)
        if color is None:
            return ""
        if name == "secondary_color":
            return f"{as_text(contrast(color, DARK_SURFACE_MUTED))} on dark"
        return f"{as_text(contrast(color, WHITE))} on white"
