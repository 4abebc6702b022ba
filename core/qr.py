import segno


def qr_svg(text: str) -> str:
    """For a page to inline. Its ground is white in the dark theme too, or a camera misses it."""
    return str(segno.make_qr(text).svg_inline(omitsize=True, light="#fff"))
