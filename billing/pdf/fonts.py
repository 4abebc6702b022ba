"""Finds a font for each character: Noto Sans, then VERAPROOF_INVOICE_FONTS, then Noto's others."""

import unicodedata
from functools import cache
from importlib.resources import files
from pathlib import Path

from django.conf import settings
from fontTools.ttLib import TTFont

_NOTO = Path(str(files("manimgx_fonts")))
MAIN_FONT = _NOTO / "NotoSans[wght].ttf"
_OTHER_SCRIPTS = sorted(_NOTO.glob("NotoSans[A-Z]*.ttf"))
# Joiners are part of the spelling of Persian and Indic words. Other invisible characters could
# make a name read as something that it is not.
_JOINERS = "\u200c\u200d"


@cache
def characters_of(font: Path) -> frozenset[int]:
    with TTFont(font, lazy=True, fontNumber=0) as opened:
        return frozenset(opened.getBestCmap() or ())


def _font_for(character: str) -> Path | None:
    fonts = (MAIN_FONT, *map(Path, settings.INVOICE_FONTS), *_OTHER_SCRIPTS)
    return next((font for font in fonts if ord(character) in characters_of(font)), None)


def fonts_for(text: str) -> list[Path]:
    """Only the fallbacks that `text` needs, since loading a font is slow."""
    needed = {_font_for(character) for character in set(text) if not character.isspace()}
    return sorted(font for font in needed if font and font != MAIN_FONT)


def printable(text: str) -> str:
    """A character that no font has becomes its code point, so that nothing is silently lost."""
    lines = unicodedata.normalize("NFC", text).splitlines()
    return "\n".join("".join(map(_printable, line)) for line in lines)


def _printable(character: str) -> str:
    if character.isspace():
        return " "
    if unicodedata.category(character) in ("Cc", "Cf") and character not in _JOINERS:
        return ""
    return character if _font_for(character) else f"[U+{ord(character):04X}]"
