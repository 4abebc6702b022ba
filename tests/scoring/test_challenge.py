import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.challenge import ORDERS, new_challenge
from scoring.check.challenge import challenge
from tests.scoring.files import simulated_trace


@given(st.randoms())
def test_a_challenge_lasts_at_most_ten_seconds(rng):
    issued = new_challenge(rng)
    times = [prompt.t for prompt in issued.prompts]
    assert times == sorted(times)
    assert 0 < times[0] < times[-1] < issued.duration_ms <= 10_000


def test_orders_and_timing_vary():
    issued = [new_challenge(random.Random(seed)) for seed in range(600)]
    assert len({tuple(p.move for p in each.prompts) for each in issued}) == len(ORDERS) >= 30
    assert len({tuple(p.t for p in each.prompts) for each in issued}) == 600


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("kind", ["normal", "sloppy"])
def test_an_honest_answer_passes(kind, seed):
    assert challenge(simulated_trace(kind, seed)).outcome == "pass"


def test_one_capture_answers_only_its_own_order():
    trace = simulated_trace("normal", 0)

    def outcome(order):
        prompts = list(trace.prompts)
        prompts[::2] = [replace(p, move=move) for p, move in zip(prompts[::2], order, strict=True)]
        return challenge(replace(trace, prompts=tuple(prompts))).outcome

    own = tuple(prompt.move for prompt in trace.prompts[::2])
    assert [order for order in ORDERS if outcome(order) == "pass"] == [own]
    for order in ORDERS:
        wrong_turns = sum(asked != made for asked, made in zip(order, own, strict=True))
        assert (outcome(order) == "fail") == (wrong_turns >= 2)


def test_moves_made_before_their_prompts_do_not_pass():
    trace = simulated_trace("normal", 0)
    later = tuple(replace(prompt, t=prompt.t + 1400) for prompt in trace.prompts)
    assert challenge(replace(trace, prompts=later)).outcome != "pass"


@pytest.mark.parametrize("period", [0.8, 1.7, 2.5, 3.3, 5])
def test_swinging_in_circles_answers_no_challenge(period):
    times = np.arange(0, 10, 1 / 60)
    phase = 2 * np.pi * times / period
    gyro = 75 / period * np.column_stack([np.cos(phase), np.sin(phase), 0 * phase])
    trace = replace(simulated_trace("normal", 0), times=times, gyro=gyro)
    for seed in range(50):
        prompts = new_challenge(random.Random(seed)).prompts
        assert challenge(replace(trace, prompts=prompts)).outcome != "pass"


def test_without_prompts_the_check_is_skipped():
    assert challenge(replace(simulated_trace("normal", 0), prompts=())).outcome == "skipped"
