"""Draws a report's curves, as SVG for a page or as SVG or PNG for a file."""

from pathlib import Path
from typing import Any

from scoring.plot.layout import lay_out
from scoring.plot.svg import to_svg

FORMATS = (".svg", ".png")


def plot_svg(curves: dict[str, Any], verdict: str) -> str:
    """Safe to inline under a strict content security policy. Classes let a page restyle it."""
    return to_svg(lay_out(curves, verdict))


def save_plot(path: Path, curves: dict[str, Any], verdict: str) -> None:
    if path.suffix.lower() == ".svg":
        path.write_text(plot_svg(curves, verdict), encoding="utf-8")
        return
    # Imported here so that the web process need not load OpenCV.
    from scoring.plot.png import to_png

    path.write_bytes(to_png(lay_out(curves, verdict)))
