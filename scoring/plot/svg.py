"""Writes shapes as SVG with presentation attributes alone, which any policy allows."""

from collections.abc import Sequence
from html import escape

from scoring.plot.shapes import BACKGROUND, COLOURS, HEIGHT, WIDTH, Line, Shape

_DESCRIPTION = "Rates of turn in the picture and in the gyroscope"


def to_svg(shapes: Sequence[Shape]) -> str:
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="plot" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'role="img" aria-label="{_DESCRIPTION}" font-family="system-ui, sans-serif" '
        'stroke-linejoin="round">'
    )
    ground = f'<rect class="plot-ground" width="{WIDTH}" height="{HEIGHT}" fill="{BACKGROUND}"/>'
    return "\n".join([opening, ground, *map(_element, shapes), "</svg>\n"])


def _element(shape: Shape) -> str:
    colour = COLOURS[shape.role]
    if isinstance(shape, Line):
        points = " ".join(f"{x:.1f},{y:.1f}" for x, y in shape.points)
        return (
            f'<polyline class="plot-{shape.role}" fill="none" stroke="{colour}" '
            f'stroke-width="{shape.width}" points="{points}"/>'
        )
    return (
        f'<text class="plot-{shape.role}" x="{shape.x:.1f}" y="{shape.y:.1f}" fill="{colour}" '
        f'font-size="{shape.size}" text-anchor="{shape.anchor}">{escape(shape.text)}</text>'
    )
