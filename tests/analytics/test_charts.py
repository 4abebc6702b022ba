import pytest
from django.utils import translation

from core import charts
from core.charts.axes import ticks

MARKUP = '"><img src=x>'


@pytest.mark.parametrize(
    ("highest", "step", "top"),
    [(0, 1, 1), (0.2, 1, 1), (5, 1, 5), (7, 2, 8), (100, 20, 100), (1251, 500, 1500)],
)
def test_ticks_are_round(highest, step, top):
    assert ticks(highest) == range(0, top + 1, step)


def test_columns_stack_to_scale_in_any_language():
    series = [charts.Series("A", [1], "success"), charts.Series("B", [3], "danger")]
    with translation.override("de"):
        drawn = str(charts.stacked_columns("Title", ["Monday"], series))

    assert 'x="45.5%" y="75%" width="9%" height="25%"' in drawn
    assert 'x="45.5%" y="0%" width="9%" height="75%"' in drawn
    assert '<th scope="row">Monday</th><td>1</td><td>3</td>' in drawn


def test_a_line_breaks_at_a_gap_but_not_at_zero():
    drawn = str(charts.line("Title", list("abcd"), charts.Series("A", [4, 0, None, 2])))

    assert 'd="M0.1250,0.0000 0.3750,1.0000M0.8750,0.5000"' in drawn


@pytest.mark.parametrize("values", [[], [0], [0, 0], [3], list(range(366))])
def test_any_length_draws_with_few_labels_and_keeps_text_as_text(values):
    labels, series = [MARKUP] * len(values), charts.Series(MARKUP, values)
    for chart in (
        charts.stacked_columns(MARKUP, labels, [series]),
        charts.line(MARKUP, labels, series),
        charts.bars(MARKUP, [charts.Bar(MARKUP, each) for each in values], headings=("A", "B")),
    ):
        drawn = str(chart)
        assert drawn.count('scope="row"') == len(values)
        assert drawn.count("<text") <= 14
        assert "<img" not in drawn
        assert "style=" not in drawn
