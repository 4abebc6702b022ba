"""Each forgery is what it claims to be."""

import json

import cv2
import numpy as np
import pytest

from benchmarks.simulator import inject, simulate
from scoring.challenge import Challenge, Move, Prompt
from tests.simulator.reading import column, decode

SHORT = Challenge((Prompt(0, Move.LEFT),), 1200)


def grey_at(capture, *moments):
    return [frame[:640] for frame in capture.film(np.array(moments))]


def same_paint(first, second):
    return np.array_equal(first.planes[0], second.planes[0])


@pytest.mark.parametrize(
    ("kind", "seed", "flat"),
    [("normal", 0, False), ("flat_picture", 0, True), ("flat_picture", 2, True)],
)
def test_one_homography_explains_a_flat_picture_only(kind, seed, flat):
    before, after = grey_at(simulate(kind, seed, SHORT, move_degrees=5, arc=1), 0, 1.2)
    corners = cv2.goodFeaturesToTrack(before, 200, 0.02, 10)
    moved, found, _ = cv2.calcOpticalFlowPyrLK(before, after, corners, None, maxLevel=4)
    _, fits = cv2.findHomography(corners[found == 1], moved[found == 1], cv2.RANSAC, 1.5)
    assert (fits.mean() > 0.9) == flat


@pytest.mark.parametrize("seed", [0, 1])
def test_a_flat_face_is_one_flat_sheet_before_a_wall(seed):
    capture = simulate("flat_face", seed, SHORT)
    wall, sheet = capture.surfaces
    assert sheet.relief is None
    assert 0.02 < sheet.alpha.mean() / 255 < 0.4
    assert sheet.placement.at(0)[1][2] - wall.placement.at(0)[1][2] > 0.5


@pytest.mark.parametrize(("seed", "room", "person"), [(0, 0, 0), (1, 1, 0), (2, 1, 1)])
def test_a_splice_cuts_both_streams_at_one_moment(seed, room, person):
    cut = simulate("splice", seed)
    early = column(cut, "t") < cut.cut * 1000
    first, second = (column(take, "gyro") for take in (cut.first, cut.second))
    assert np.array_equal(
        column(cut, "gyro"), np.vstack([first[: early.sum()], second[early.sum() :]])
    )
    before, after = grey_at(cut, cut.cut - 0.01, cut.cut + 0.01)
    assert np.array_equal(before, *grey_at(cut.first, cut.cut - 0.01))
    assert np.array_equal(after, *grey_at(cut.second, cut.cut + 0.01))
    kept = list(map(same_paint, cut.first.surfaces, cut.second.surfaces))
    assert kept == [room, person, person]


@pytest.mark.parametrize("seed", [0, 1])
def test_again_is_the_same_person_and_room_in_a_new_take(seed):
    first, again = simulate("normal", seed), simulate("again", seed)
    assert all(map(same_paint, first.surfaces, again.surfaces))
    assert (first.challenge == again.challenge) == (seed == 0)
    shake = [np.diff(column(take, "gyro")[:400, 2]) for take in (first, again)]
    assert abs(np.corrcoef(*shake)[0, 1]) < 0.3


@pytest.mark.parametrize("seed", [0, 1])
def test_a_computed_gyro_is_close_to_the_true_one_but_gravity_stays_put(seed, tmp_path):
    forged = simulate("computed_gyro", seed, SHORT, clock_offset=0)
    samples = json.loads(forged.write(tmp_path)[1].read_text())["samples"]
    gyro, accel = (np.array([each[name] for each in samples]) for name in ("gyro", "accel"))
    true = column(forged.source, "gyro")[: len(gyro), 1]
    assert np.corrcoef(gyro[: len(true), 1], true)[0, 1] > 0.95
    assert gyro[:, 1].mean() == pytest.approx(true.mean(), rel=0.25)
    assert (np.ptp(accel, axis=0).max() > 0) == (seed == 1)
    assert accel.std(axis=0).max() < 0.12


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_reuse_is_a_normal_capture_copied_encoded_again_or_trimmed(seed, tmp_path):
    reuse = simulate("reuse", seed, SHORT, fps=10, dropped=0)
    video, _ = reuse.source.write(tmp_path)
    copy, imu = reuse.write_from(video, tmp_path / "copy")
    assert (copy.read_bytes() == video.read_bytes()) == (seed == 0)
    original, copied = decode(video), decode(copy)
    assert (len(copied) < len(original)) == (seed == 2)
    assert (json.loads(imu.read_text())["duration_ms"] < 1200) == (seed == 2)
    assert cv2.PSNR(cv2.resize(copied[-1][1], (480, 640)), original[-1][1]) > 25


@pytest.mark.parametrize("kind", ["still_phone", "mimic", "other_challenge"])
def test_an_injection_keeps_the_video_and_changes_prompts_or_readings(kind):
    source = simulate("normal", 1)
    attack = inject(kind, source)
    assert np.array_equal(*grey_at(attack, 2), *grey_at(source, 2))
    changed = {key for key in source.trace if attack.trace[key] != source.trace[key]}
    assert changed == {"prompts" if kind == "other_challenge" else "samples"}
    yaw = [column(each, "gyro")[:400, :2].ravel() for each in (attack, source)]
    assert (np.corrcoef(*yaw)[0, 1] > 0.7) == (kind != "still_phone")


def test_a_stabilised_mimic_has_a_stabiliser_and_two_hands():
    capture = simulate("stabilised_mimic", 0)
    filmed, sensed = capture.holds
    assert capture.conditions.stabilisation >= 0.7
    assert not np.allclose(filmed.turn, sensed.turn, atol=0.01)


def test_blurred_has_no_sharp_edge():
    def steepest(**pinned):
        (grey,) = grey_at(simulate("blurred", 0, SHORT, noise=0, **pinned), 0)
        return np.abs(np.diff(grey.astype(int))).max()

    assert steepest() < steepest(defocus=0) / 4
