import json

import numpy as np
import pytest

from scoring import score
from scoring.challenge import Move, Prompt
from scoring.expected import Expected
from tests.scoring.files import changed_trace, outcomes, read_frames, write_video


@pytest.mark.parametrize(
    "kind", ["normal", "dim", "plain_wall", "landscape", "scene", "stabilised"]
)
def test_a_genuine_capture_passes(rendered, kind):
    report = score(*rendered(kind))
    assert report.verdict == "pass"
    assert report.final_trust_score >= 70


@pytest.mark.parametrize(
    ("kind", "check"),
    [
        ("still_phone", "motion"),
        ("still_video", "motion"),
        ("mimic", "tremor"),
        ("computed_gyro", "gravity"),
    ],
)
def test_a_forgery_fails_its_check(rendered, kind, check):
    report = score(*rendered(kind))
    assert (report.verdict, outcomes(report)[check]) == ("fail", "fail")
    assert report.final_trust_score < 40
    assert report.hint is None


@pytest.mark.parametrize(
    ("kind", "hint"),
    [("dark", "too_dark"), ("blurred", "too_blurred"), ("motionless", "little_movement")],
)
def test_a_poor_capture_gets_a_hint_and_no_blame(rendered, kind, hint):
    report = score(*rendered(kind))
    assert (report.verdict, report.hint) == ("inconclusive", hint)
    assert 40 <= report.final_trust_score < 70


@pytest.mark.parametrize("shift", [-500, 500])
@pytest.mark.slow
def test_the_clock_offset_is_fitted(genuine, tmp_path, shift):
    def shifted(trace):
        for row in trace["samples"] + trace["prompts"]:
            row["t"] += shift

    video, imu = genuine
    before, after = score(video, imu), score(video, changed_trace(imu, tmp_path, shifted))
    assert after.verdict == "pass"
    moved = after.curves["clock_offset_ms"] - before.curves["clock_offset_ms"]
    assert moved == pytest.approx(shift, abs=5)


@pytest.mark.parametrize("signs", [(1, -1, -1), (-1, 1, -1), (-1, -1, -1)])
@pytest.mark.slow
def test_a_mirrored_or_reversed_movement_is_no_match(genuine, tmp_path, signs):
    def flipped(trace):
        del trace["prompts"]
        for row in trace["samples"]:
            row["gyro"] = np.multiply(row["gyro"], signs).tolist()

    report = score(genuine[0], changed_trace(genuine[1], tmp_path, flipped))
    assert outcomes(report)["motion"] != "pass"


def test_the_servers_prompts_override_the_traces(genuine):
    trace = json.loads(genuine[1].read_text())
    opposite = {"left": "right", "right": "left", "up": "down", "down": "up", "center": "center"}
    prompts = tuple(Prompt(row["t"], Move(opposite[row["move"]])) for row in trace["prompts"])
    report = score(*genuine, Expected("user", prompts, trace["duration_ms"]))
    assert (report.verdict, outcomes(report)["challenge"]) == ("fail", "fail")


@pytest.mark.slow
def test_frames_stamped_late_are_put_back_on_their_tick(genuine, tmp_path):
    frames = read_frames(genuine[0])
    stamps = [time for time, _ in frames] + np.random.default_rng(0).exponential(0.012, len(frames))
    for index in range(1, len(stamps)):
        stamps[index] = max(stamps[index], stamps[index - 1] + 0.012)
    video = write_video(tmp_path / "late.mp4", zip(stamps, (f for _, f in frames), strict=True))
    checks = {check.name: check.value for check in score(video, genuine[1]).checks}
    assert checks["tremor"] > 0.7


@pytest.mark.slow
def test_frames_that_come_in_bursts_are_blamed_on_the_phone(genuine, tmp_path):
    frames, rng = read_frames(genuine[0]), np.random.default_rng(0)
    bursts = np.cumsum(rng.uniform(0.05, 0.3, 100))
    kept = [frame for frame in frames if rng.random() < 0.7]
    late = [(bursts[bursts > t][0] + index / 1000, image) for index, (t, image) in enumerate(kept)]
    report = score(write_video(tmp_path / "bursts.mp4", late), genuine[1])
    assert (report.verdict, report.hint) == ("inconclusive", "video_stuttered")


def test_a_recorder_that_repeats_frames_still_passes(genuine, tmp_path):
    frames = read_frames(genuine[0])
    doubled = [(time, frames[index // 2 * 2][1]) for index, (time, _) in enumerate(frames)]
    assert score(write_video(tmp_path / "doubled.mp4", doubled), genuine[1]).verdict == "pass"


def test_a_video_blanked_during_the_moves_does_not_pass(genuine, tmp_path):
    frames = [(t, image if t < 3.5 else image * 0 + 128) for t, image in read_frames(genuine[0])]
    report = score(write_video(tmp_path / "blank.mp4", frames), genuine[1])
    assert (report.verdict, report.hint) == ("inconclusive", "keep_in_view")


def test_sensors_that_fall_silent_are_named(genuine, tmp_path):
    def silent(trace):
        trace["samples"] = [row for row in trace["samples"] if not 2000 < row["t"] < 7000]
        del trace["prompts"]

    report = score(genuine[0], changed_trace(genuine[1], tmp_path, silent))
    assert (report.verdict, report.hint) == ("inconclusive", "sensor_gaps")


@pytest.mark.parametrize("kept", [1, 2, 30])
@pytest.mark.slow
def test_a_trace_of_a_few_samples_is_too_short(genuine, tmp_path, kept):
    imu = changed_trace(genuine[1], tmp_path, lambda t: t.update(samples=t["samples"][:kept]))
    report = score(genuine[0], imu)
    assert (report.verdict, report.hint) == ("inconclusive", "too_short")


def test_a_fully_stabilised_camera_passes_by_its_own_path(rendered):
    report = score(*rendered("stabilised", 1, stabilisation=1))
    assert report.verdict == "pass"
    assert (outcomes(report)["tremor"], outcomes(report)["stabilisation"]) == ("skipped", "pass")


def test_a_stabilised_forgery_does_not(rendered):
    report = score(*rendered("stabilised_mimic", 1, stabilisation=1))
    assert outcomes(report)["stabilisation"] == "inconclusive"
    assert report.verdict == "inconclusive"


def test_a_perfect_arc_before_a_blank_wall_passes(rendered):
    assert score(*rendered("plain_wall", 1, arc=1)).verdict == "pass"


def test_every_check_explains_itself_and_the_report_repeats(genuine):
    report = score(*genuine)
    assert report == score(*genuine)
    for check in report.checks:
        assert check.explanation.endswith(".")
        assert check.threshold is not None
        assert check.value is not None or check.outcome == "skipped"
