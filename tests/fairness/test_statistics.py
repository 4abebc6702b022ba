import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sessions_app.fairness.statistics import Share, gap_interval, wilson

Z = 1.959964


@given(st.integers(0, 10**6), st.integers(1, 10**6))
def test_each_end_of_the_interval_is_where_the_score_test_just_rejects(passed, missed):
    share = Share(passed, passed + missed)
    rate = passed / share.whole
    low, high = wilson(share)

    assert 0 <= low <= rate + 1e-12 <= high + 1e-12 <= 1 + 1e-12
    for end in (low, high) if passed else (high,):
        assert abs(rate - end) == pytest.approx(Z * (end * (1 - end) / share.whole) ** 0.5, 1e-4)


def test_the_interval_of_a_gap():
    assert gap_interval(Share(56, 70), Share(48, 80)) == pytest.approx((0.0524, 0.3339), abs=1e-4)


@pytest.mark.parametrize("groups", [2, 10])
def test_equal_groups_are_seldom_said_to_differ_beyond_chance(groups):
    dice, alarms = random.Random(1), 0
    for _ in range(1000):
        shares = [Share(sum(dice.random() < 0.8 for _ in range(60)), 60) for _ in range(groups)]
        alarms += gap_interval(max(shares), min(shares), groups)[0] > 0
    assert alarms <= 64  # 5%, and two standard errors of this trial.
