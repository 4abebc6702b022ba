"""The picture's checks on real people, with no trace."""

import cv2
import numpy as np
import pytest

from benchmarks.scoring.cache import planned
from scoring import score
from scoring.measure.subject.faces import FaceFinder
from scoring.measure.subject.mesh import MeshReader
from tests.scoring.files import read_frames, write_video

pytestmark = pytest.mark.usefixtures("networks")


@pytest.fixture
def clip(shared):
    return lambda name: shared / "faces" / "videos" / f"{name}.webm"


@pytest.fixture
def scored(tmp_path):
    return lambda frames: score(write_video(tmp_path / "edited.mp4", frames))


def continuity(report):
    return next(check for check in report.checks if check.name == "continuity")


def best_frame(report):
    return cv2.imdecode(np.frombuffer(report.best_frame, np.uint8), cv2.IMREAD_COLOR)


@pytest.mark.parametrize("name", ["expressions", "portrait-d12", "speaker-1", "webcam-2"])
def test_one_person_stays_one_through_grimaces_and_turns(clip, name):
    report = score(clip(name))
    assert (continuity(report).outcome, continuity(report).measure) == ("pass", "similarity")
    assert report.verdict == "inconclusive"


@pytest.mark.parametrize(
    ("one", "other", "outcome"),
    [
        ("lbax4n", "sbia1a", "inconclusive"),
        ("brbk7n", "lbbc2a", "inconclusive"),
        ("pwij3p", "swwp2s", "pass"),
    ],
    ids=["two men", "two women", "one man twice"],
)
def test_a_slow_fade_shows_whether_there_are_two_people(clip, scored, one, other, outcome):
    first, second = (read_frames(clip(f"grid-{name}")) for name in (one, other))
    shares = np.linspace(-0.3, 1.3, len(first)).clip(0, 1)
    report = scored(
        (time, cv2.addWeighted(before, 1 - share, after, share, 0))
        for (time, before), (_, after), share in zip(first, second, shares, strict=False)
    )
    assert continuity(report).outcome == outcome
    assert report.hint == (None if outcome == "pass" else "face_changed")


def test_a_cut_to_another_person_fails(clip, scored):
    first, second = (read_frames(clip(f"grid-{name}")) for name in ("lbax4n", "sbia1a"))
    assert continuity(scored(first[:40] + second[40:])).outcome == "fail"


def test_a_face_that_is_cut_off_for_half_the_time_is_not_taken_on_trust(clip, scored):
    frames = read_frames(clip("grid-lbax4n"))

    def sunk(time, image):
        shift = np.float32([[1, 0, 0], [0, 1, np.interp(time, (0.6, 1.3), (0, 100))]])
        return cv2.warpAffine(image, shift, (360, 288), borderMode=cv2.BORDER_REPLICATE)

    assert scored((time, sunk(time, image)) for time, image in frames).hint == "face_turned"


def test_the_best_frame_of_a_turning_head_is_frontal(clip):
    picture = best_frame(score(clip("portrait-d3")))
    face = FaceFinder().find(picture, short_side=240)[0]
    assert np.hypot(*MeshReader.installed().read(picture, face).pose) < 8


@pytest.mark.parametrize(
    "spoil",
    [
        lambda image: cv2.GaussianBlur(image, (0, 0), 1.5),
        lambda image: image // 3,
        lambda image: cv2.convertScaleAbs(image, alpha=2.5),
    ],
    ids=["blurred", "dark", "burnt out"],
)
def test_the_best_frame_is_sharp_and_well_lit(clip, scored, spoil):
    good = read_frames(clip("grid-lbax4n"))[0][1]
    times = np.arange(0, 3, 0.1)
    picture = best_frame(
        scored((time, good if 1.6 < time < 2.2 else spoil(good)) for time in times)
    )
    assert cv2.norm(picture, good) < cv2.norm(picture, spoil(good))


def test_someone_who_leaves_the_picture_is_told_so(clip, scored):
    frames = read_frames(clip("grid-lbax4n"))
    wall = cv2.resize(frames[0][1][:80, :60], (360, 288))
    assert scored((time, image if time < 0.8 else wall) for time, image in frames).hint == (
        "keep_in_view"
    )


def test_leaving_before_a_blank_wall_is_not_taken_for_another_movement(clip, tmp_path):
    report = score(*planned("leaving", 3003, clip("grid-bbaf2n")).write(tmp_path))
    assert (report.verdict, report.hint) == ("inconclusive", "keep_in_view")


def test_skin_in_a_dim_room_still_looks_like_skin(clip, tmp_path):
    report = score(*planned("dim", 3001, clip("portrait-d0")).write(tmp_path))
    assert report.verdict == "pass"
