import cv2
import numpy as np
import pytest

from scoring import score
from scoring.isolation import score_isolated
from scoring.measure.subject.faces import FaceFinder
from tests.scoring.files import changed_trace, outcomes, read_frames, write_video


@pytest.fixture
def edited(genuine, tmp_path):
    """Scores the genuine sample with each frame replaced by `edit(seconds, image)`."""

    def run(edit):
        frames = [(time, edit(time, image)) for time, image in read_frames(genuine[0])]
        return score(write_video(tmp_path / "edited.mp4", frames), genuine[1])

    return run


def test_a_genuine_face_is_solid_and_its_best_frame_is_kept(no_networks, genuine):
    report = score(*genuine)
    assert (report.tier_2_verdict, outcomes(report)["texture"]) == ("pass", "skipped")
    assert report.final_trust_score == round(0.6 * report.tier_1_score + 0.4 * report.tier_2_score)
    assert cv2.imdecode(np.frombuffer(report.best_frame, np.uint8), 1).shape == (640, 480, 3)


@pytest.mark.parametrize(
    ("kind", "seed", "check"),
    [
        ("flat_picture", 0, "relief"),
        ("flat_picture", 2, "parallax"),
        ("flat_face", 0, "relief"),
        ("splice", 1, "continuity"),
        ("splice", 2, "continuity"),
    ],
)
def test_what_is_flat_or_spliced_fails(rendered, kind, seed, check):
    report = score(*rendered(kind, seed))
    assert (report.tier_2_verdict, outcomes(report)[check]) == ("fail", "fail")
    assert report.final_trust_score < 40


@pytest.mark.parametrize("kind", ["normal", "scene"])
def test_a_phone_turned_on_the_spot_is_asked_to_move_around(rendered, kind):
    report = score(*rendered(kind, arc=0))
    assert (report.tier_1_verdict, report.verdict) == ("pass", "inconclusive")
    assert report.hint == "move_around"


@pytest.mark.usefixtures("with_and_without_networks")
@pytest.mark.parametrize("seed", [0, 1])
def test_a_head_that_follows_most_of_the_way_passes(rendered, seed):
    assert score(*rendered("following", seed)).verdict == "pass"


def test_a_head_that_follows_all_the_way_is_not_called_flat(rendered):
    assert outcomes(score(*rendered("following_fully", arc=0.5)))["relief"] != "fail"


@pytest.mark.usefixtures("with_and_without_networks")
@pytest.mark.parametrize("axis", ["vertical", "horizontal"])
def test_a_print_wrapped_like_a_head_has_no_depth(rendered, axis):
    report = score(*rendered("bent_print", bend_axis=axis))
    assert (report.tier_1_verdict, outcomes(report)["relief"]) == ("pass", "inconclusive")
    assert "bent photo" in report.reasoning


def test_a_frame_dropped_during_a_move_is_no_cut(rendered):
    assert score(*rendered("dim", 5, dropped=0.12)).verdict == "pass"


@pytest.mark.slow
def test_a_lamp_switched_on_is_no_cut(edited):
    report = edited(
        lambda time, image: image if time > 4 else cv2.convertScaleAbs(image, alpha=0.6)
    )
    assert report.verdict == "pass"


@pytest.mark.slow
def test_a_lamp_from_one_side_is_not_called_a_cut(edited):
    side = np.linspace(0.5, 1.5, 480)[:, None]
    report = edited(lambda time, image: image if time < 4 else cv2.convertScaleAbs(image * side))
    assert report.verdict != "fail"


@pytest.mark.slow
def test_a_camera_that_stalls_during_a_move_is_named(edited, genuine):
    held = next(image for time, image in read_frames(genuine[0]) if time > 1.2)
    report = edited(lambda time, image: held if 1.2 < time < 1.9 else image)
    assert (report.verdict, report.hint) == ("inconclusive", "video_stuttered")


@pytest.mark.slow
def test_a_fade_to_another_face_does_not_pass(edited, shared):
    other = cv2.imread(str(shared / "models" / "live.jpg"))

    def faded(time, image):
        share = float(np.clip(time - 5, 0, 0.5) * 2)
        return cv2.addWeighted(image, 1 - share, other, share, 0)

    assert "stops looking like" in next(
        check.explanation for check in edited(faded).checks if check.name == "continuity"
    )


def test_a_scene_is_no_face(rendered, tmp_path):
    video, imu = rendered("scene")

    def as_front_camera(trace):
        trace["camera"] = "user"
        del trace["prompts"]
        for row in trace["samples"]:
            row["gyro"] = np.multiply(row["gyro"], (-1, 1, -1)).tolist()
            del row["accel"]

    report = score(video, changed_trace(imu, tmp_path, as_front_camera))
    assert (report.tier_1_verdict, report.verdict) == ("pass", "inconclusive")
    assert (report.hint, report.best_frame) == ("no_face", None)


@pytest.mark.slow
def test_a_second_face_brings_a_hint(edited):
    report = edited(lambda _, image: np.hstack([image, image]))
    assert "More than one face" in report.reasoning


@pytest.mark.parametrize(
    ("photo", "outcome"), [("live", "pass"), ("print", "inconclusive"), ("screen", "inconclusive")]
)
def test_the_labelled_photos_get_their_labels(networks, shared, genuine, tmp_path, photo, outcome):
    image = cv2.imread(str(shared / "models" / f"{photo}.jpg"))
    video = write_video(tmp_path / "photo.mp4", [(index / 30, image) for index in range(30)])
    assert outcomes(score(video, genuine[1]))["texture"] == outcome


def test_dim_light_never_fails_on_texture(networks, shared, genuine, tmp_path):
    image = cv2.imread(str(shared / "models" / "screen.jpg")) // 3
    video = write_video(tmp_path / "photo.mp4", [(index / 30, image) for index in range(30)])
    assert outcomes(score(video, genuine[1]))["texture"] == "inconclusive"


def test_a_real_selfie_looks_like_skin(networks, shared, genuine):
    report = score(shared / "containers" / "mv_with_2_top_shots.mp4", genuine[1])
    assert outcomes(report)["texture"] == "pass"


def test_the_genuine_sample_passes_with_the_networks_in_the_child(networks, genuine):
    report = score_isolated(*genuine)
    assert (report.verdict, outcomes(report)["texture"]) == ("pass", "pass")


def test_the_cascade_finds_a_tilted_face(no_networks, shared):
    image = cv2.imread(str(shared / "models" / "live.jpg"), cv2.IMREAD_GRAYSCALE)
    for degrees in (-10, 0, 10, 20, 30):
        turn = cv2.getRotationMatrix2D((240, 260), degrees, 1)
        assert FaceFinder().find(cv2.warpAffine(image, turn, (480, 640))), degrees
