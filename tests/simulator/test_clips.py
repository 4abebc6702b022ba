"""Wearing a real clip. What is kept of a real face stays in temporary folders."""

import cv2
import numpy as np
import pytest

from benchmarks.simulator import simulate
from benchmarks.simulator.worn import player, study
from benchmarks.simulator.worn.clip import ClipError, face_points
from benchmarks.simulator.worn.people import read_cast
from scoring.challenge import Challenge, Move, Prompt

TURN = Challenge((Prompt(0, Move.LEFT),), 2000)
STEADY = dict.fromkeys(["sway", "drift", "tremor", "move_error", "noise", "exposure_drift"], 0)
NOSE, EYES = 4, [33, 263]


@pytest.fixture(scope="module", autouse=True)
def studies(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(study, "FOLDER", tmp_path_factory.mktemp("studies"))
        yield


@pytest.fixture
def clip(shared, networks):
    return shared / "faces" / "videos" / "grid-bbaf2n.webm"


def pictures(capture, *moments):
    return [cv2.cvtColor(f, cv2.COLOR_YUV2BGR_I420) for f in capture.film(np.array(moments))]


def nose_offset(picture):
    """From between the eyes, over their span."""
    points = face_points(picture)
    return (points[NOSE, 0] - points[EYES, 0].mean()) / np.ptp(points[EYES, 0])


def test_a_worn_face_is_seen_from_the_side_and_its_print_is_not(clip):
    def slide(kind):
        pinned = STEADY | {"arc": 1, "clip": clip, "move_degrees": 15}
        turned, ahead = (simulate(kind, 0, each, **pinned) for each in (TURN, Challenge((), 2000)))
        return abs(nose_offset(*pictures(turned, 2)) - nose_offset(*pictures(ahead, 2)))

    assert slide("normal") > 0.07
    assert slide("flat_face") < 0.04


def test_a_clip_keeps_its_framing_and_wall_and_plays_back_and_forth(clip):
    capture = simulate(
        "normal", 0, Challenge((), 9000), **STEADY, clip=clip, light=1, restless=True
    )
    lap = 2 * np.ptp(study.study(clip).times)
    first, later, next_lap = pictures(capture, 0, 1.2, lap)
    assert cv2.PSNR(first, next_lap) > 45 > 35 > cv2.PSNR(first, later)
    height = np.ptp(face_points(first)[:, 1])
    assert height / 640 == pytest.approx(capture.conditions.face_share, rel=0.15)
    blue, _, red = first[:60].mean(axis=(0, 1))
    assert blue > red + 80


def test_nobody_is_left_on_the_wall(clip):
    room = study.study(clip).room.astype(int)
    assert (room[..., 0] > room[..., 2] + 30).mean() > 0.99


def test_a_folder_is_sorted_by_person_and_a_bad_file_is_named(clip, tmp_path):
    for name in ("grid-bbaf2n", "grid-pwij3p", "grid-swwp2s"):
        (tmp_path / f"{name}.WEBM").symlink_to(clip.with_stem(name))
    (tmp_path / "broken.mp4").write_text("not a video")
    (tmp_path / "notes.txt").touch()
    cast = read_cast(tmp_path)
    people = [[each.stem for each in person] for person in cast.people]
    assert people == [["grid-bbaf2n"], ["grid-pwij3p", "grid-swwp2s"]]
    (fault,) = cast.left_out
    assert "broken.mp4 cannot be read as a video" in fault


def test_a_clip_without_a_face_is_refused(networks, tmp_path):
    video, _ = simulate("scene", 0, TURN, fps=3).write(tmp_path)
    with pytest.raises(ClipError, match="shows a face in only 0 of"):
        simulate("normal", 0, clip=video)


def test_what_a_clip_needs_is_named(no_networks, tmp_path):
    video, _ = simulate("normal", 0, TURN, fps=3).write(tmp_path)
    with pytest.raises(ClipError, match="needs face_detection_yunet"):
        simulate("normal", 0, clip=video)
    with pytest.raises(ClipError, match=r"absent\.mp4 cannot be read"):
        simulate("normal", 0, clip=tmp_path / "absent.mp4")
    with pytest.raises(ValueError, match="other_clip"):
        simulate("fade", 0, clip=video)
    with pytest.raises(ValueError, match="scene has no face"):
        simulate("scene", 0, clip=video)


def test_a_customer_keeps_stiller_than_the_clip(clip):
    seen = study.study(clip.with_name("portrait-d3.webm"))
    kept = np.isin(seen.times, player._stillest(seen))
    assert np.ptp(seen.times[kept]) == pytest.approx(2, abs=0.2)
    assert seen.points[kept].std(axis=0).mean() < 0.7 * seen.points.std(axis=0).mean()
