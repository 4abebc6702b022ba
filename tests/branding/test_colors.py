import re

import pytest
from django.conf import settings
from hypothesis import example, given
from hypothesis import strategies as st

from branding import theme
from branding.colors import contrast
from branding.models import DEFAULT_COLORS

COLORS = st.binary(min_size=3, max_size=3).map(lambda rgb: f"#{rgb.hex().upper()}")


def put(partner, **colors):
    return partner.client.put("/api/v1/branding/colors", DEFAULT_COLORS | colors)


def read(partner):
    return partner.client.get("/api/v1/branding").json()


def test_colors_are_kept_for_one_tenant_until_a_reset(owner, outsider):
    defaults = {"logo_url": None, **DEFAULT_COLORS}
    assert put(owner, primary_color=" #7a1f3d ", secondary_color="#FFFFFF").status_code == 204

    assert read(owner) == defaults | {"primary_color": "#7A1F3D", "secondary_color": "#FFFFFF"}
    assert read(outsider) == defaults
    assert owner.client.post("/api/v1/branding/reset").status_code == 204
    assert read(owner) == defaults


@pytest.mark.parametrize("field", ["primary_color", "button_color"])
def test_a_pale_color_is_refused_with_its_ratio_and_a_shade_that_passes(owner, field):
    (error,) = put(owner, **{field: "#777777"}).json()["errors"]

    assert error["field"] == field
    assert "4.47:1" in error["message"]
    assert "#767676" in error["message"]
    assert put(owner, **{field: "#767676"}).status_code == 204


@pytest.mark.parametrize(
    ("typed", "advice"),
    [("1a2b3c", "as #1A2B3C"), ("#03f", "as #0033FF"), ("red", "#RRGGBB"), (112233, "string")],
)
def test_another_spelling_is_answered_with_the_right_one(owner, typed, advice):
    assert advice in put(owner, secondary_color=typed).json()["detail"]


@given(COLORS, COLORS.filter(lambda color: contrast(color, "#FFFFFF") >= 4.5))
@example("#000000", "#000000")
@example("#0000FF", "#767676")
def test_any_valid_colors_are_legible_in_the_dark_theme(secondary, button):
    accent, dark_button = re.findall("#[0-9A-F]{6}", theme.stylesheet(button, secondary, button))[
        3:
    ]

    assert contrast(accent, theme.DARK_SURFACE_MUTED) >= 4.5
    assert contrast(dark_button, theme.DARK_SURFACE) >= 3
    assert contrast(dark_button, "#FFFFFF") >= 4.5


def test_the_server_and_the_stylesheet_agree_on_the_default_look():
    tokens = (settings.ASSETS_DIR / "static/css/tokens.css").read_text().upper()

    for name, color in DEFAULT_COLORS.items():
        assert f"--BRAND-{name.removesuffix('_color').upper()}: {color}" in tokens
    assert f"--SURFACE: {theme.DARK_SURFACE}" in tokens
    assert f"--SURFACE-MUTED: {theme.DARK_SURFACE_MUTED}" in tokens


def test_a_stylesheets_address_holds_nothing_but_colors(anonymous):
    assert anonymous.get("/branding/colors/112233/112233/red;}.css").status_code == 404
