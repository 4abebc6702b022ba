import itertools

import pytest

from scoring import score

NAMES = ("phone-in-car", "drone-pan", "stabilised-walk")


def scored(shared, video, trace=None):
    folder = shared / "recordings"
    return score(folder / video / "video.webm", folder / (trace or video) / "imu.json")


def test_a_phone_in_a_car_passes_tier_1(shared):
    report = scored(shared, "phone-in-car")
    assert report.tier_1_verdict == "pass"
    assert report.correlation_value > 0.9


def test_a_gimbal_agrees_with_its_gyroscope_and_is_not_failed(shared):
    report = scored(shared, "drone-pan")
    assert report.verdict != "fail"
    assert report.correlation_value >= 0.85


def test_a_strongly_stabilised_walk_is_not_failed(shared):
    assert scored(shared, "stabilised-walk").verdict != "fail"


@pytest.mark.parametrize(("video", "trace"), list(itertools.permutations(NAMES, 2)))
def test_a_video_never_passes_with_another_trace(shared, video, trace):
    assert scored(shared, video, trace).tier_1_verdict != "pass"
