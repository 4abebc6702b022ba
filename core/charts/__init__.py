"""Charts drawn on the server. Build one in a view and write `{{ chart }}` in a template.

Positions are percentages, so a drawing fills any width while its text keeps its size.
"""

from core.charts.bars import Bar, bars
from core.charts.intervals import Estimate, intervals
from core.charts.plots import Series, histogram, line, stacked_columns
from core.charts.rendering import Chart, Tone

__all__ = [
    "Bar",
    "Chart",
    "Estimate",
    "Series",
    "Tone",
    "bars",
    "histogram",
    "intervals",
    "line",
    "stacked_columns",
]
