"""PNG and JPEG logos are drawn again, so that nothing but their pixels is kept."""

import struct
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from io import BytesIO

from PIL import Image, ImageCms, ImageFile, ImageOps, ImageStat
from PIL.JpegImagePlugin import JpegImageFile
from PIL.PngImagePlugin import PngImageFile

from branding.logos.logo import MAX_PIXELS, BadLogo, Logo

PNG, JPEG = b"\x89PNG\r\n\x1a\n", b"\xff\xd8\xff"
LONGEST_SIDE = 1024
# Each scan is a pass over every pixel. Encoders write about ten.
MAX_JPEG_SCANS = 100
NEARLY_WHITE = 215
_DAMAGE = (OSError, SyntaxError, ValueError, EOFError, IndexError, TypeError, struct.error)


def is_raster(content: bytes) -> bool:
    return content.startswith((PNG, JPEG))


def pixel_count(content: bytes) -> int:
    with _naming_damage(content):
        image = _open(content)
    return image.width * image.height


def clean(content: bytes) -> Logo:
    with _naming_damage(content):
        # Decoding alone would not notice a PNG's missing end or wrong checksum.
        _open(content).verify()
        image = _redraw(_open(content))
    output = BytesIO()
    if content.startswith(JPEG):
        image.save(output, "JPEG", quality=92, subsampling=0)
        return Logo(output.getvalue(), "jpg")
    image.save(output, "PNG")
    return Logo(output.getvalue(), "png", _needs_dark_ground(image))


@contextmanager
def _naming_damage(content: bytes) -> Iterator[None]:
    try:
        yield
    except BadLogo:
        raise
    except _DAMAGE:
        kind = "PNG" if content.startswith(PNG) else "JPEG"
        raise BadLogo(f"The {kind} image is cut off or damaged. Export it again.") from None


def _open(content: bytes) -> ImageFile.ImageFile:
    """Reads the header only."""
    is_png = content.startswith(PNG)
    image = (PngImageFile if is_png else JpegImageFile)(BytesIO(content))
    if image.width * image.height > MAX_PIXELS:
        raise BadLogo(
            f"The image has too many pixels: {image.width} by {image.height}. "
            f"The limit is {MAX_PIXELS // 1_000_000} million."
        )
    if not is_png and content.count(b"\xff\xda") > MAX_JPEG_SCANS:
        raise BadLogo(f"The JPEG image has more than {MAX_JPEG_SCANS} scans. Export it again.")
    return image


def _redraw(image: Image.Image) -> Image.Image:
    image.draft(None, (LONGEST_SIDE, LONGEST_SIDE))
    image.load()
    profile = image.info.get("icc_profile")
    with suppress(*_DAMAGE):  # Broken EXIF is no reason to refuse a picture.
        ImageOps.exif_transpose(image, in_place=True)
    if image.mode.startswith("I"):
        image = _to_eight_bits(image)
    if image.mode != "CMYK":
        image = image.convert("RGBA" if image.has_transparency_data else "RGB")
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    image = _to_srgb(image, profile)
    image.info.clear()
    return image


def _to_eight_bits(grey: Image.Image) -> Image.Image:
    """Pillow's own conversion clips 16-bit grey, which turns it white."""
    wide = grey.convert("I")
    narrow = wide.point([round(value / 257) for value in range(65536)], "L")
    narrow.info.clear()
    if (clear := grey.info.get("transparency")) is not None:
        narrow.putalpha(wide.point([255 * (value != clear) for value in range(65536)], "L"))
    return narrow


def _to_srgb(image: Image.Image, profile: bytes | None) -> Image.Image:
    """The profile is dropped with the other metadata, so the colours must not depend on it."""
    mode = "RGBA" if image.mode == "RGBA" else "RGB"
    if profile:
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            if done := ImageCms.profileToProfile(image, BytesIO(profile), srgb, outputMode=mode):
                return done
    return image.convert(mode)


def _needs_dark_ground(image: Image.Image) -> bool:
    """True for the white version of a logo, on a transparent ground."""
    if image.mode != "RGBA":
        return False
    visible = image.getchannel("A").point(lambda alpha: 255 * (alpha > 32))
    shades = ImageStat.Stat(image.convert("L"), visible)
    if not 0 < shades.count[0] < 0.8 * image.width * image.height:
        return False
    return shades.median[0] > NEARLY_WHITE
