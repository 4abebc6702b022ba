import pytest

from scoring.errors import ErrorCode
from scoring.report import Hint
from sessions_app.analytics import breakdown_charts, breakdowns, wording
from sessions_app.analytics.figures import sessions_of
from sessions_app.causes import Cause
from tests.analytics.history import add_attempt, add_journeys, add_sessions


@pytest.fixture
def sessions(owner, outsider):
    add_journeys(owner.tenant)
    add_journeys(owner.tenant, environment="sandbox")
    add_journeys(outsider.tenant)
    return sessions_of(owner.tenant)


def test_scores_on_an_edge_fall_in_one_bin(sessions):
    assert breakdowns.score_spread(sessions) == [1, 0, 0, 1, 0, 0, 1, 1, 0, 2]


def test_the_funnel_counts_ended_sessions_once_each(sessions, owner):
    add_sessions(owner.tenant, "pending", "2028-02-01T00:00")  # Past its deadline.

    assert list(breakdowns.funnel(sessions).items()) == [
        *[("created", 11), ("started", 8), ("recorded", 7)],
        *[("uploaded", 6), ("decided", 5), ("passed", 3)],
    ]


def test_the_funnel_names_the_screens_on_which_customers_were_stuck(sessions, owner, outsider):
    add_sessions(owner.tenant, "timeout", count=2, stuck_on="camera-refused")
    add_sessions(owner.tenant, "cancelled", stuck_on="in-app")
    add_attempt(
        *add_sessions(owner.tenant, "timeout", stuck_on="rotated"), "abandoned", reached="start"
    )
    add_sessions(owner.tenant, "pending", stuck_on="offline")
    add_sessions(outsider.tenant, "timeout", stuck_on="offline")

    chart = str(breakdown_charts.funnel(sessions))
    assert (
        "5 never started. Stuck on: Camera not allowed (2), Browser inside another app (1)<"
        in chart
    )
    assert "2 stopped part-way. Stuck on: Screen rotated (1)<" in chart
    assert "1 did not finish the upload<" in chart


def test_each_failed_check_of_an_attempt_counts(sessions, owner):
    add_journeys(owner.tenant)

    assert breakdowns.failed_checks(sessions) == [("relief", 4), ("reuse", 2), ("texture", 2)]


def test_hints_count_even_where_a_later_attempt_passed(sessions):
    expected = [("too_dark", 2), ("cancelled", 1), ("expired", 1)]
    assert breakdowns.unsettled_causes(sessions) == expected


def test_a_session_belongs_to_the_platform_of_its_last_attempt(sessions):
    assert breakdowns.by_platform(sessions) == {
        "ios": {"ended": 5, "passed": 2, "rate": 40},
        "android": {"ended": 3, "passed": 1, "rate": 33.33},
    }


def test_every_cause_has_plain_words():
    assert set(wording.CAUSES) == {*Hint, *ErrorCode, *Cause}
