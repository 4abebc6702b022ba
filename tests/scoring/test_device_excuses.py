"""A device's fault gets a forger nothing."""

import json
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.simulator import inject, quirks, simulate
from benchmarks.simulator.quirks import TRACE_QUIRKS
from scoring import score
from scoring.measure.shake import Shake
from tests.scoring.files import outcomes, read_frames, write_video

pytestmark = pytest.mark.slow

OPPOSITE = {"left": "right", "right": "left", "up": "down", "down": "up", "center": "center"}


def opposite_prompts(trace):
    return trace | {"prompts": [row | {"move": OPPOSITE[row["move"]]} for row in trace["prompts"]]}


def test_a_capture_turned_to_answer_another_challenge_does_not_pass(sample):
    assert sample.through(opposite_prompts).verdict == "fail"
    report = sample.through(opposite_prompts, quirks.axes("-x-y+z", *quirks.SENSORS))
    assert (outcomes(report)["challenge"], report.verdict) == ("pass", "inconclusive")


def test_a_capture_shifted_to_answer_later_prompts_does_not_pass(sample):
    def later_prompts(trace):
        return trace | {"prompts": [row | {"t": row["t"] + 2000} for row in trace["prompts"]]}

    report = sample.through(later_prompts, quirks.clock(ahead=2))
    assert (outcomes(report)["challenge"], report.verdict) == ("pass", "inconclusive")


@pytest.mark.parametrize(
    "name", ["tablet-angle", "other-camera", "axes-zxy", "clock-ahead", "clock-fast", "radians"]
)
def test_the_search_finds_no_excuse_for_another_hand(take, name):
    mimic = inject("mimic", simulate("normal", 0)).trace
    report = take("normal", 0).beside(TRACE_QUIRKS[name](mimic))
    assert report.verdict == "fail"


def test_no_fault_lets_another_hand_pass(take):
    mimic, rng = inject("mimic", simulate("normal", 0)).trace, np.random.default_rng(0)
    for _ in range(12):
        name, quirk = quirks.any_trace_quirk(rng)
        assert take("normal", 0).beside(quirk(mimic)).verdict != "pass", name


def test_a_faint_match_does_not_make_a_shaking_picture_a_stabilised_one(take, monkeypatch):
    monkeypatch.setattr("scoring.measure.evidence.find_shake", lambda *_: Shake(1.2, 0))
    mimic = replace(inject("mimic", simulate("landscape", 0)), seed=2).trace
    assert take("landscape", 0).beside(mimic).tier_1_verdict == "inconclusive"


def test_a_broken_accelerometer_does_not_excuse_another_challenge(sample):
    assert sample.through(opposite_prompts, TRACE_QUIRKS["gravity-in-g"]).verdict == "fail"


def test_zeros_from_a_phone_on_a_table_are_not_a_dead_gyroscope(take):
    lying = inject("still_phone", simulate("normal", 0)).trace
    report = take("normal", 0).beside(TRACE_QUIRKS["dead-gyroscope"](lying))
    assert (report.verdict, outcomes(report)["motion"]) == ("fail", "fail")


@pytest.mark.parametrize("seed", [0, 3], ids=["clean", "noisy"])
def test_a_computed_gyroscope_is_not_a_frozen_accelerometer(rendered, seed):
    video, imu = rendered("computed_gyro", seed)
    assert len({tuple(row["accel"]) for row in json.loads(imu.read_text())["samples"]}) == 1
    assert outcomes(score(video, imu))["gravity"] == "fail"


def test_a_switch_of_lens_does_not_excuse_a_cut_elsewhere(rendered, tmp_path):
    video, imu = rendered("splice", 1)
    switch = quirks.lens_switch(1, 1.12)
    frames = [(time, switch(time, image)) for time, image in read_frames(video)]
    assert outcomes(score(write_video(tmp_path / "both.mp4", frames), imu))["continuity"] == "fail"
