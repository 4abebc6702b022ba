"""Judges a file by its bytes: its name and declared type are only the sender's word."""

import re

from branding.logos import raster, svg
from branding.logos.logo import BadLogo, Logo

WANTED = "Send a PNG, JPEG or SVG image."
OTHER_FORMATS = {
    rb"GIF8[79]a": "a GIF image",
    rb"RIFF....WEBP": "a WebP image",
    rb"....ftyp(?:hei|mif|avi)": "a HEIC or AVIF image",
    rb"II\*\x00|MM\x00\*": "a TIFF image",
    rb"BM....\x00{4}": "a BMP image",
    rb"%PDF-": "a PDF or Illustrator document",
    rb"\x1f\x8b": "compressed, as an SVGZ is",
}


def clean(content: bytes) -> Logo:
    if not content:
        raise BadLogo(f"The file is empty. {WANTED}")
    if raster.is_raster(content):
        return raster.clean(content)
    for signature, description in OTHER_FORMATS.items():
        if re.match(signature, content, re.DOTALL):
            raise BadLogo(f"The file is {description}. {WANTED}")
    if markup := svg.markup_of(content):
        return svg.clean(markup)
    raise BadLogo(f"The file's contents are not an image of a supported type. {WANTED}")
