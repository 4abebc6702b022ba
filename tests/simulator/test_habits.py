"""Each habit and each staged attack is what it claims to be, on a drawn face."""

import cv2
import numpy as np
import pytest

from benchmarks.simulator import simulate
from scoring.challenge import Challenge, Move, Prompt
from tests.simulator.reading import column

SHORT = Challenge((Prompt(0, Move.LEFT),), 2000)
STEADY = dict.fromkeys(["sway", "drift", "tremor", "move_error", "noise", "exposure_drift"], 0)
FACE, WALL = np.s_[290:370, 200:280], np.s_[:100, :60]


def greys(capture, *moments):
    return [frame[:640] for frame in capture.film(np.array(moments))]


def view_change(capture):
    """Degrees by which the phone's bearing changes, as the head sees it."""
    bearings = []
    for moment in (0, 2):
        axes, centre = capture.surfaces[-1].placement.at(moment)
        x, _, z = axes.T @ (capture.holds[0].track().at(moment)[1] - centre)
        bearings.append(np.degrees(np.arctan2(x, z)))
    return abs(bearings[1] - bearings[0])


def test_a_following_head_or_a_wrist_turn_takes_away_from_the_change_of_view():
    def change(kind, **pinned):
        return view_change(simulate(kind, 0, SHORT, **STEADY, move_degrees=15, tilt=0, **pinned))

    whole = change("normal", arc=1)
    assert whole == pytest.approx(13, abs=1)
    assert change("following", arc=1) == pytest.approx(0.4 * whole, abs=0.7)
    assert change("following_fully", arc=1) < 0.7
    assert change("wrist") < 1.5


def test_a_false_start_goes_the_wrong_way_and_still_arrives():
    capture = simulate("false_start", 0, SHORT, **STEADY, move_degrees=15, false_start=0.5)
    turned = np.cumsum(column(capture, "gyro")[:, 1]) / 60
    assert (turned.min(), turned[-1]) == pytest.approx((-7.5, 15), abs=0.8)


def test_a_bus_shakes_the_sensors_and_not_the_picture():
    riding, parked = simulate("bus", 0, SHORT), simulate("bus", 0, SHORT, ride=0)
    assert (column(riding, "accel") - column(parked, "accel")).std() > 0.2
    assert (column(riding, "gyro") - column(parked, "gyro")).std() > 0.5
    assert np.array_equal(riding.holds[0].position, parked.holds[0].position)


def test_backlight_darkens_the_face_and_sun_lights_one_side():
    def grey(**light):
        return greys(simulate("normal", 0, SHORT, **STEADY, light=1, **light), 0)[0]

    even, backlit, sunny = grey(), grey(face_light=0.4, wall_light=1.5), grey(sun=0.5)
    assert backlit[FACE].mean() - 16 == pytest.approx(0.4 * (even[FACE].mean() - 16), rel=0.05)
    assert backlit[WALL].mean() > 1.15 * even[WALL].mean()
    gain = sunny[320] / even[320]
    assert gain[180:200].mean() > 1.2 > 0.8 > gain[280:300].mean()


def test_a_mask_covers_nose_and_mouth_and_leaves_the_eyes():
    masked, bare = (simulate("mask", 0, SHORT, mask=on).surfaces[-1] for on in (True, False))
    changed = (masked.planes[0] != bare.planes[0])[:, 120:190].mean(axis=1)
    eyes, nose, mouth = (round(len(changed) / 2 + mm * 1.4) for mm in (0, 38, 66))
    assert changed[eyes] == 0
    assert min(changed[nose], changed[mouth]) > 0.9


def test_someone_who_leaves_is_gone_for_a_while_and_comes_back():
    capture = simulate("leaving", 0, away=2)
    axes, lens = capture.holds[0].track().at(moments := np.arange(0, capture.seconds, 0.1))
    seen = np.einsum("nji,nj->ni", axes, capture.surfaces[-1].placement.at(moments)[1] - lens)
    outside = np.abs(seen[:, 0] / seen[:, 2]) * capture.conditions.focal > 240
    assert 2 <= outside.sum() / 10 <= 3.2
    assert not outside[[0, -1]].any()


def test_a_large_face_keeps_its_size_behind_a_stabiliser():
    for stabilisation in (0, 0.9):
        given = simulate("large_face", 0, face_share=0.5, stabilisation=stabilisation).conditions
        assert given.zoom * 0.175 / given.distance == pytest.approx(320)
    assert simulate("large_face", 0, distance=0.4).conditions.distance == 0.4


@pytest.mark.parametrize(("seed", "axis"), [(0, 1), (3, 0)])
def test_a_bent_print_is_a_cylinder(seed, axis):
    _, sheet = simulate("bent_print", seed, SHORT, bend_radius=0.1).surfaces
    assert np.ptp(sheet.relief, axis=1 - axis).max() == 0
    curve = sheet.relief.mean(axis=1 - axis)
    assert curve[round(len(curve) / 2 + 0.06 * sheet.density)] == pytest.approx(-0.02, abs=0.001)
    assert sheet.alpha.any(axis=1 - axis).sum() <= 0.2 * sheet.density


def test_all_that_a_screen_shows_lies_in_one_plane():
    surfaces = simulate("screen", 0, SHORT).surfaces
    normal = surfaces[0].placement.at(1)[0][:, 2]
    for part in surfaces:
        axes, centre = part.placement.at(1)
        assert part.relief is None
        assert (axes[:, 2] @ normal, centre @ normal) == pytest.approx((1, 0))


def test_a_fade_goes_evenly_from_one_face_to_another_in_the_same_room():
    capture = simulate("fade", 0, Challenge((), 2000), **STEADY)
    start, end = capture.span
    first, middle, last = greys(capture, start, (start + end) / 2, end)
    assert cv2.absdiff(first, last)[FACE].mean() > 5
    assert np.array_equal(first[WALL], last[WALL])
    assert cv2.absdiff(middle, cv2.addWeighted(first, 0.5, last, 0.5, 0)).max() <= 2
