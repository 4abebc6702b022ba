import random
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest

from scoring.challenge import new_challenge
from scoring.check.challenge import challenge
from scoring.check.continuity import CONTINUITY, CROWDED, FACE_SEEN, REPLACED, SAME_FACE
from scoring.check.plausibility import plausibility
from sessions_app.pages.gauges import gauge_of
from sessions_app.pages.measures import measure_of
from sessions_app.review.strictness import CHECKS
from tests.scoring.files import simulated_trace
from tests.scoring.test_sensors import formula


@pytest.fixture(scope="module")
def trace():
    return simulated_trace("normal", 0)


def stored(rule, outcome, value, explanation=""):
    facts = {"outcome": outcome, "value": value, "explanation": explanation}
    return {"name": rule.name, "threshold": rule.threshold, **facts}


def is_shaded(gauge):
    start, width = gauge.zone
    return start <= gauge.value_at <= start + width


def test_every_check_has_a_measure():
    sentence = "The phone made every move that was asked for, in time."
    assert all(measure_of(stored(rule, "pass", 1, sentence)) for rule in CHECKS.values())


@pytest.mark.parametrize(
    ("rule", "outcome", "value", "explanation", "written", "needed"),
    [
        (CHECKS["parallax"], "fail", 0.25, "", "0.25 px", "at least 1.3 px"),
        (CHECKS["motion"], "fail", -0.4, "", "-0.4", "at least 0.85"),
        (CHECKS["tracking"], "pass", 0.995, "", "99.5%", "at least 70%"),
        (CHECKS["reuse"], "pass", 0.1, "", "0.1", "below 0.75"),
        (CHECKS["gravity"], "pass", 0.991, "", "99.1%", "50% to 170%"),
        (CHECKS["gravity"], "inconclusive", 2.4, "", "240%", "50% to 170%"),
        (CONTINUITY, "pass", 0.0, "One face is in view throughout.", "0°", "at most 0.25°"),
        (REPLACED, "fail", 0.3, "", "30%", "at most 2%"),
        (FACE_SEEN, "inconclusive", 0.0, "No face is in view.", "0%", "at least 40%"),
        (FACE_SEEN, "inconclusive", 0.1, "A face is in view too rarely.", "10%", "at least 40%"),
        (CROWDED, "inconclusive", 0.9, "More than one face is in view.", "90%", "at most 40%"),
        (SAME_FACE, "inconclusive", 0.3, "", "0.3", "at least 0.65"),
    ],
)
def test_a_gauge_gives_unit_and_direction(rule, outcome, value, explanation, written, needed):
    gauge = gauge_of(stored(rule, outcome, value, explanation))
    assert (gauge.value, gauge.needed) == (written, needed)
    assert 0 <= gauge.value_at <= 100
    assert is_shaded(gauge) == (outcome == "pass")
    assert not gauge.is_overruled


@pytest.mark.parametrize(
    ("change", "measure", "needed"),
    [
        (lambda t: {}, "The hand's shake at rest", "at least 0.12°/s"),
        (lambda t: {"gyro": t.gyro * 500}, "Fastest reading", "at most 4,000°/s"),
        (lambda t: {"gyro": t.gyro * 20}, "Sustained speed of turn", "at most 300°/s"),
        (lambda t: {"times": t.times * 6}, "Rate of readings", "at least 20 Hz"),
        (lambda t: {"times": t.times / 30}, "Rate of readings", "at most 1,000 Hz"),
        (lambda t: {"accel": t.accel / 9.81}, "Strength of gravity", "at least 8 m/s²"),
        (lambda t: {"accel": t.accel * 2}, "Strength of gravity", "at most 12 m/s²"),
        (
            lambda t: {"gyro": formula(np.arange(len(t.times)) / 60)},
            "The gyroscope's noise",
            "at least 0.005°/s",
        ),
    ],
)
def test_plausibility_has_the_unit_of_what_it_reported(trace, change, measure, needed):
    check = plausibility(replace(trace, **change(trace))).to_dict()
    gauge = gauge_of(check)
    assert (gauge.measure, gauge.needed) == (measure, needed)
    assert is_shaded(gauge) == (check["outcome"] == "pass")


def test_a_wandering_path_is_not_shown_as_a_share_of_moves(trace):
    # A steady drift leaves each move within its cone, and takes the path far from the asked one.
    drifts = (replace(trace, gyro=np.add(trace.gyro, (0, speed / 2, 0))) for speed in range(24))
    other = replace(trace, prompts=new_challenge(random.Random(1)).prompts)
    gauges = [gauge_of(challenge(each).to_dict()) for each in (*drifts, other)]
    assert {(gauge.measure, gauge.needed) for gauge in gauges} == {
        ("Moves made as asked", "100%"),
        ("Correlation with the asked path", "at least 0.62"),
    }


def test_a_good_value_that_did_not_pass_says_so():
    assert gauge_of(stored(CHECKS["relief"], "inconclusive", 0.05)).is_overruled


@pytest.mark.parametrize(
    ("name", "threshold"),
    [("continuity", 0.4), ("plausibility", 400), ("challenge", 1.0), ("newer", 1.0)],
)
def test_an_unknown_measure_gets_no_unit(name, threshold):
    rule = SimpleNamespace(name=name, threshold=threshold)
    assert gauge_of(stored(rule, "inconclusive", 0.1, "Another engine's words.")) is None
