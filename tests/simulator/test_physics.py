"""The picture and the trace are checked against each other, as a user of the files sees them."""

import cv2
import numpy as np
import pytest

from benchmarks.simulator import KINDS, simulate
from scoring.challenge import Challenge, Move, Prompt
from tests.simulator.reading import column

FOCAL = 500
IDEAL = {
    **dict.fromkeys(["arc", "sway", "drift", "tremor", "move_error", "gyro_bias", "shutter"], 0),
    **dict.fromkeys(["readout", "frame_jitter", "dropped", "clock_offset", "reaction"], 0),
    "focal": FOCAL,
    "move_seconds": 0.6,
    "move_degrees": 6,
    "fps": 10,
}


def one_move(move):
    return Challenge((Prompt(100, move),), 800)


def turn_at(capture, seconds):
    """Degrees about each axis since the start, from the gyroscope."""
    rates = column(capture, "gyro")
    turned = (np.cumsum(rates, axis=0) - rates / 2) / capture.conditions.sensor_hz
    return np.stack([np.interp(seconds, column(capture, "t") / 1000, a) for a in turned.T], -1)


def picture_path(capture):
    """Frame times, and the centre's shift right and down and the clockwise roll since the first."""
    times, frames = zip(*capture.frames(), strict=True)
    greys = [cv2.cvtColor(frame, cv2.COLOR_BGR2GRAY) for frame in frames]
    centre = np.array(capture.conditions.size) / 2
    corners = cv2.goodFeaturesToTrack(greys[0], 200, 0.02, 8)
    path = []
    for grey in greys:
        moved, found, _ = cv2.calcOpticalFlowPyrLK(greys[0], grey, corners, None, maxLevel=4)
        kept = found.ravel() == 1
        warp, _ = cv2.findHomography(corners[kept] - centre, moved[kept] - centre, cv2.RANSAC, 1)
        path.append([warp[0, 2], warp[1, 2], (warp[1, 0] - warp[0, 1]) / 2])
    return np.array(times), np.array(path)


# Rows: shift right, shift down and clockwise roll. Columns: the turn about x, y and z.
SIGNS = {
    ("user", 0): [[0, 1, 0], [-1, 0, 0], [0, 0, -1]],
    ("user", 90): [[1, 0, 0], [0, 1, 0], [0, 0, -1]],
    ("environment", 0): [[0, 1, 0], [1, 0, 0], [0, 0, 1]],
    ("environment", 90): [[1, 0, 0], [0, -1, 0], [0, 0, 1]],
    ("environment", 270): [[-1, 0, 0], [0, 1, 0], [0, 0, 1]],
}


@pytest.mark.parametrize(("camera", "angle"), SIGNS)
def test_the_picture_moves_as_the_gyroscope_says(camera, angle):
    diagonal = Challenge((Prompt(0, Move.LEFT), Prompt(100, Move.UP)), 1000)
    pinned = IDEAL | {"camera": camera, "screen_angle": angle, "move_degrees": 3, "move_error": 0.6}
    capture = simulate("normal", 3, diagonal, **pinned)
    times, path = picture_path(capture)
    expected = np.radians(turn_at(capture, times)) @ np.transpose(SIGNS[camera, angle])
    assert (np.abs(expected).max(axis=0) > 0.015).all()
    assert path / (FOCAL, FOCAL, 1) == pytest.approx(expected, abs=0.004)


@pytest.mark.parametrize("move", [Move.LEFT, Move.RIGHT, Move.UP, Move.DOWN])
def test_a_move_turns_the_phone_to_its_target(move):
    capture = simulate("normal", 0, one_move(move), **IDEAL | {"move_degrees": 15})
    assert turn_at(capture, 0.8) == pytest.approx([*move.target, 0], abs=0.2)


def test_a_frame_shows_its_stamp_plus_the_clock_offset():
    capture = simulate("normal", 0, one_move(Move.LEFT), **IDEAL | {"clock_offset": 0.1})
    times, path = picture_path(capture)
    expected = FOCAL * np.tan(np.radians(turn_at(capture, times + 0.1)[:, 1]))
    assert path[:, 0] == pytest.approx(expected, abs=1.5)


def test_an_arc_keeps_the_face_in_place_while_the_wall_moves():
    capture = simulate("normal", 0, one_move(Move.LEFT), **IDEAL | {"arc": 1, "tilt": 0})
    first, *_, last = (frame for _, frame in capture.frames())
    match = cv2.matchTemplate(last, first[280:380, 190:290], cv2.TM_SQDIFF)
    assert cv2.minMaxLoc(match)[2] == pytest.approx((190, 280), abs=4)
    gap, distance = capture.conditions.wall_gap, capture.conditions.distance
    wall = FOCAL * np.radians(6) * gap / (gap + distance)
    assert picture_path(capture)[1][-1, 0] == pytest.approx(wall, rel=0.06)


def test_stabilisation_takes_the_shake_out_of_the_picture():
    def shake(strength):
        pinned = IDEAL | {"tremor": 3, "fps": 30, "stabilisation": strength, "wall_gap": 5}
        _, path = picture_path(simulate("normal", 0, Challenge((), 600), **pinned))
        return np.diff(path[:, :2], axis=0).std()

    assert shake(1) < shake(0) / 2


@pytest.mark.parametrize(("kind", "sign"), [("normal", 1), ("scene", 1), ("ios", -1)])
def test_gravity_turns_with_the_gyroscope(kind, sign):
    capture = simulate(kind, 0, tilt=20, arc=0, tremor=0.3, gyro_bias=0, accel_bias=0)
    up = 9.81 * np.array([0, np.cos(np.radians(20)), np.sin(np.radians(20))])
    expected = []
    for rate in np.radians(column(capture, "gyro")):
        up = cv2.Rodrigues(-rate / 60)[0] @ up
        expected.append(up)
    assert np.ptp(expected, axis=0).max() > 2
    assert np.abs(sign * column(capture, "accel") - expected).mean() < 0.15


def test_an_upright_phone_held_sideways_feels_gravity_along_x():
    capture = simulate("motionless", 0, screen_angle=90, tilt=0)
    assert column(capture, "accel").mean(axis=0) == pytest.approx([9.81, 0, 0], abs=0.4)


def test_tremor_has_the_stated_size():
    gyro = column(simulate("motionless", 0, tremor=2, drift=0), "gyro")
    assert gyro.std() == pytest.approx(2, rel=0.25)


# A computed trace needs its video rendered, so it has a shorter test of its own.
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "computed_gyro"])
def test_only_the_kinds_that_should_follow_the_prompts_do(kind):
    capture = simulate(kind, 1, move_error=0, drift=0, gyro_bias=0)
    prompts = capture.challenge.prompts
    reached = turn_at(capture, [prompt.t / 1000 + 0.3 for prompt in prompts[1::2]])[:, :2]
    miss = np.abs(reached - [prompt.move.target for prompt in prompts[::2]]).max()
    assert (miss < 9) == (kind not in {"still_phone", "other_challenge", "motionless"})


@pytest.mark.parametrize(("kind", "moves"), [("still_phone", True), ("still_video", False)])
def test_an_injected_video_ignores_the_phone(kind, moves):
    capture = simulate(kind, 0, one_move(Move.LEFT), **IDEAL)
    assert (picture_path(capture)[1][-1, 0] > 5) == moves
    assert (turn_at(capture, 0.8)[1] > 1) != moves


def test_a_mimic_does_not_share_the_picture_s_shake():
    def agreement(kind):
        pinned = IDEAL | {"tremor": 3, "fps": 30}
        capture = simulate(kind, 0, Challenge((), 1500), **pinned)
        times, path = picture_path(capture)
        return np.corrcoef(np.diff(path[:, 0]), np.diff(turn_at(capture, times)[:, 1]))[0, 1]

    assert agreement("normal") > 0.85
    assert agreement("mimic") < 0.5
