"""Charts with two axes. Each label has a slot of equal width."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from django.utils.text import slugify

from core.charts import axes, markup
from core.charts.rendering import Chart, Tone, written

COLUMN_SHARE = 0.72
WIDEST_COLUMN = 0.09
MOST_DOTS = 31


@dataclass(frozen=True)
class Series:
    name: str
    values: Sequence[float | None]
    """None where nothing was measured."""
    tone: Tone = "accent"


def stacked_columns(
    title: str,
    labels: Sequence[str],
    series: Sequence[Series],
    *,
    heading: str = "Date",
    unit: str = "",
    axis_labels: Sequence[str] | None = None,
) -> Chart:
    """The first series is at the bottom. `axis_labels` are short forms of `labels`."""
    stacks = zip(*(each.values for each in series), strict=True)
    scale = axes.ticks(max((sum(filter(None, stack)) for stack in stacks), default=0))
    marks = axes.slot_marks(axis_labels or labels)
    columns = _columns(series, scale[-1], min(COLUMN_SHARE / max(len(labels), 1), WIDEST_COLUMN))
    return _plot(title, heading, labels, series, unit, scale, x_marks=marks, columns=columns)


def line(
    title: str,
    labels: Sequence[str],
    series: Series,
    *,
    heading: str = "Date",
    unit: str = "",
    top: float = 0,
    axis_labels: Sequence[str] | None = None,
) -> Chart:
    """The line breaks where a value is None. The axis reaches at least `top`."""
    scale = axes.ticks(max([top, *filter(None, series.values)]))
    places = [
        None if value is None else ((slot + 0.5) / len(labels), 1 - value / scale[-1])
        for slot, value in enumerate(series.values)
    ]
    runs = [list(filter(None, run)) for is_known, run in groupby(places, bool) if is_known]
    # A value on its own draws no line, so it always gets a dot.
    dotted = [place for run in runs if len(run) == 1 or len(labels) <= MOST_DOTS for place in run]
    drawing = {
        "tone": series.tone,
        "path": "".join("M" + " ".join(f"{x:.4f},{y:.4f}" for x, y in run) for run in runs),
        "dots": markup.dots(dotted),
    }
    marks = axes.slot_marks(axis_labels or labels)
    return _plot(title, heading, labels, [series], unit, scale, x_marks=marks, line=drawing)


def histogram(title: str, edges: Sequence[int], series: Sequence[Series], *, heading: str) -> Chart:
    """Of whole numbers. A bin starts at its edge, and the last one also holds the last edge."""
    labels = [
        f"{low}\N{EN DASH}{high if high == edges[-1] else high - 1}"
        for low, high in pairwise(edges)
    ]
    stacks = zip(*(each.values for each in series), strict=True)
    scale = axes.ticks(max(sum(filter(None, stack)) for stack in stacks))
    columns = _columns(series, scale[-1], 0.94 / len(labels))
    marks = axes.edge_marks(edges)
    return _plot(title, heading, labels, series, "", scale, x_marks=marks, columns=columns)


def _columns(series: Sequence[Series], top: int, width: float) -> list[markup.Column]:
    columns = []
    for slot, stack in enumerate(zip(*(each.values for each in series), strict=True)):
        reached = 0.0
        for each, value in zip(series, stack, strict=True):
            if value:
                reached += value
                left = (slot + 0.5) / len(each.values) - width / 2
                columns.append(
                    markup.Column(left, 1 - reached / top, width, value / top, each.tone)
                )
    return columns


def _plot(
    title: str,
    heading: str,
    labels: Sequence[str],
    series: Sequence[Series],
    unit: str,
    scale: range,
    *,
    x_marks: Sequence[axes.Mark],
    columns: Sequence[markup.Column] = (),
    line: dict[str, str] | None = None,
) -> Chart:
    chart_id = f"chart-{slugify(title)}"
    slots = [
        markup.Slot(label, [written(value, unit) for value in values])
        for label, *values in zip(labels, *(each.values for each in series), strict=True)
    ]
    context = {
        "id": chart_id,
        "title": title,
        "heading": heading,
        "series": series,
        "x_marks": x_marks,
        "y_marks": axes.value_marks(scale, unit),
        "columns": markup.columns(chart_id, columns),
        "line": line,
        "tips": markup.tips([each.name for each in series], slots),
        "table_rows": markup.table_rows(slots),
        "is_empty": not (columns or (line and line["path"])),
    }
    return Chart("plot", context)
