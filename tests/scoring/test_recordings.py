import itertools

import pytest

from scoring import score
from tests.scoring.files import changed_trace, read_frames, write_video

pytestmark = pytest.mark.slow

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


@pytest.mark.parametrize("start", [0, 2, 4])
def test_no_stretch_of_the_stabilised_walk_is_failed(shared, tmp_path, start):
    folder = shared / "recordings" / "stabilised-walk"

    def stretch(trace):
        rows = [row | {"t": row["t"] - 1000 * start} for row in trace["samples"]]
        trace["samples"] = [row for row in rows if 0 <= row["t"] < 4400]

    frames = [(t - start, image) for t, image in read_frames(folder / "video.webm")]
    video = write_video(tmp_path / "stretch.mp4", [each for each in frames if 0 <= each[0] < 4.4])
    assert score(video, changed_trace(folder / "imu.json", tmp_path, stretch)).verdict != "fail"
