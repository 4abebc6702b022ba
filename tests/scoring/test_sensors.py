from dataclasses import replace

import numpy as np
import pytest

from scoring.check.gravity import gravity
from scoring.check.plausibility import plausibility
from scoring.measure.inertia import measure_inertia
from tests.scoring.files import simulated_trace


@pytest.fixture(scope="module")
def trace():
    return simulated_trace("normal", 0)


def gravity_of(trace):
    return gravity(measure_inertia(trace, 10), was_challenged=bool(trace.prompts))


def noise(like, size):
    return np.random.default_rng(0).normal(0, size, like.shape)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", ["normal", "ios", "sloppy", "landscape", "scene"])
def test_a_real_hand_passes_with_either_sign(kind, seed):
    honest = simulated_trace(kind, seed)
    assert gravity_of(honest).value == pytest.approx(1, abs=0.15)
    assert (gravity_of(honest).outcome, plausibility(honest).outcome) == ("pass", "pass")


@pytest.mark.parametrize("rate", [25, 50, 100, 200])
def test_other_sensor_rates_pass(rate):
    honest = simulated_trace("normal", 1, sensor_hz=rate)
    assert (gravity_of(honest).outcome, plausibility(honest).outcome) == ("pass", "pass")


@pytest.mark.parametrize(
    "forged",
    [
        lambda accel: 0 * accel + accel[0],
        lambda accel: accel[0] + noise(accel, 0.05),
        lambda accel: 2 * accel[0] - accel,
    ],
    ids=["constant", "constant with noise", "reversed"],
)
def test_gravity_that_ignores_the_turn_fails(trace, forged):
    assert gravity_of(replace(trace, accel=forged(trace.accel))).outcome == "fail"


def test_noise_is_no_way_round_gravity(trace):
    noisy = replace(trace, accel=trace.accel[0] + noise(trace.accel, 6))
    assert gravity_of(noisy).outcome in ("inconclusive", "fail")


def test_without_an_accelerometer_gravity_is_skipped(trace):
    assert gravity_of(replace(trace, accel=None)).outcome == "skipped"


def formula(times):
    return 30 * np.column_stack([np.sin(times), np.cos(1.3 * times), 0 * times])


@pytest.mark.parametrize(
    ("change", "outcome", "says"),
    [
        (lambda t: {"gyro": formula(np.arange(len(t.times)) / 60)}, "fail", "smoother"),
        (lambda t: {"gyro": formula(t.times).round(1)}, "inconclusive", "steadier"),
        (lambda t: {"gyro": t.gyro * 500}, "fail", "faster than any"),
        (lambda t: {"gyro": t.gyro * 20}, "inconclusive", "too fast"),
        (lambda t: {"times": t.times * 6}, "inconclusive", "10 times a second"),
        (lambda t: {"accel": t.accel / 9.81}, "inconclusive", "reads 1.0"),
        (lambda t: {"gyro": 0 * t.gyro}, "inconclusive", "steadier"),
    ],
)
def test_readings_that_no_hand_gives_are_named(trace, change, outcome, says):
    check = plausibility(replace(trace, **change(trace)))
    assert check.outcome == outcome
    assert says in check.explanation
