"""The arithmetic of depth, on bends that are made up rather than filmed."""

from types import SimpleNamespace

import numpy as np
import pytest

from scoring.check.depth import DEPTH, relief
from scoring.measure.picture.flow import USUAL_FOCAL_LENGTH
from scoring.measure.signals import gaussian_smooth
from scoring.measure.subject.relief import relief_of

HEIGHT = 0.5
HEAD = np.array([1.0, 0, -0.3, -1.3])
TURN = 0.26 * np.interp(
    np.arange(39), [3, 6, 9, 12, 15, 18, 21, 24, 27, 30, 33, 36], np.kron([1, 1j, -1], [0, 1, 1, 0])
)


def measured(shape, view, rng):
    """`view` holds each glimpse's change of view, and the face stays in the middle."""
    x, y = view.real, view.imag
    keystone = np.column_stack([x, y + 1j * x, 1j * y, 0 * x]) * HEIGHT / USUAL_FOCAL_LENGTH
    bends = view[:, None] * shape + keystone + rng.normal(0, 0.01, (39, 4, 2)) @ (1, 1j)
    return relief_of(TURN - TURN.mean(), bends, 0 * TURN, HEIGHT)


@pytest.mark.parametrize("share", [1, 0.7, 0.4])
def test_depth_is_the_same_however_far_the_head_follows(share):
    found = measured(HEAD, share * TURN, np.random.default_rng(0))
    assert found.view.value == pytest.approx(share, abs=0.06)
    assert found.depth.value == pytest.approx(0.13, abs=0.03)


@pytest.mark.parametrize(
    ("shape", "share", "outcome", "hint"),
    [
        (HEAD, 0.4, "pass", None),
        (HEAD, 0, "inconclusive", "keep_head_still"),
        (0 * HEAD, 1, "fail", None),
    ],
    ids=["following", "following all the way", "flat"],
)
def test_only_a_view_that_changed_can_show_a_face_to_be_flat(shape, share, outcome, hint):
    found = relief(SimpleNamespace(relief=measured(shape, share * TURN, np.random.default_rng(0))))
    assert (found.outcome, found.hint) == (outcome, hint)


def test_no_sheet_has_depth_along_whatever_line_it_is_bent():
    rng = np.random.default_rng(1)
    for angle, curve in rng.uniform((0, 0), (np.pi, 1.5), (200, 2)):
        x, y = np.cos(angle), np.sin(angle)
        sheet = curve * np.array([x * x, 2 * x * y, y * y, 0])
        assert measured(sheet, TURN, rng).depth.value < DEPTH.threshold / 2


def test_a_head_that_turns_by_itself_seldom_answers_the_phone():
    rng = np.random.default_rng(2)
    turns = (gaussian_smooth(rng.normal(0, 0.4, (39, 2)), 1.5) @ (1, 1j) for _ in range(300))
    assert sum(measured(HEAD, own, rng).answers for own in turns) <= 6
