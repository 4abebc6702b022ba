"""Every cover and beard here is painted: there is no real masked face to test with."""

from dataclasses import replace

import cv2
import numpy as np
import pytest

from scoring.measure.subject.cover import COVERED_ABOVE, cover
from scoring.measure.subject.faces import FaceFinder
from scoring.measure.subject.mesh import MeshReader
from tests.scoring.paint import CLOTHS, LIPS_UNDER_A_MOUSTACHE, UNDER_THE_NOSE, Painter
from tests.scoring.stills import selfie, still

# Dark and light skins, two real beards and real glasses.
PEOPLE = ["driving", "grid-swiz3n", "grid-lbbc2a", "portrait-d9", "webcam-1"]
BARE = {
    "as filmed": lambda face: face.picture.astype(np.uint8),
    "darker": lambda face: face.other_skin(0.3),
    "lighter": lambda face: face.other_skin(2.5),
    "lit from the side": Painter.side_light,
    "in blue light": lambda face: (face.picture * [1, 0.5, 0.35]).astype(np.uint8),
    "grey": lambda face: face.picture[..., [1, 1, 1]].astype(np.uint8, order="C"),
    "glasses": Painter.glasses,
    "black beard": lambda face: face.beard(0.25),
    "grey beard": lambda face: face.beard(1.2),
    "long moustache": lambda face: face.beard(0.5, LIPS_UNDER_A_MOUSTACHE),
}
COVERS = {cloth: lambda face, cloth=cloth: face.mask(cloth) for cloth in CLOTHS} | {
    "under the nose": lambda face: face.mask("plain", UNDER_THE_NOSE),
    "hand": Painter.hand,
}


@pytest.fixture(scope="module")
def see(networks):
    finder, reader = FaceFinder(), MeshReader.installed()

    def see(picture):
        face = finder.find(picture, short_side=240)[0]
        return picture, face, reader.read(picture, face)

    return see


@pytest.fixture(scope="module")
def clip(shared):
    return lambda name, index=2: still(shared / "faces" / "videos" / f"{name}.webm", index)


@pytest.fixture(scope="module")
def people(clip, see):
    return [see(selfie(clip(name))) for name in PEOPLE]


def readings(people, see, paint):
    return [cover(*see(paint(Painter(picture, mesh)))) for picture, _, mesh in people]


@pytest.mark.slow
@pytest.mark.parametrize("look", BARE)
def test_a_bare_face_is_not_covered(people, see, look):
    assert max(readings(people, see, BARE[look])) < COVERED_ABOVE


@pytest.mark.slow
@pytest.mark.parametrize("kind", COVERS)
def test_a_cover_is_noticed_on_four_of_five(people, see, kind):
    """A single frame may be missed, since every doubt counts for the customer."""
    assert sorted(readings(people, see, COVERS[kind]))[1] > COVERED_ABOVE


@pytest.mark.parametrize("name", ["portrait-d18", "portrait-d19"])
def test_gapes_and_grins_are_not_covers(clip, see, name):
    assert max(cover(*see(clip(name, index))) for index in range(84, 100, 4)) < COVERED_ABOVE


def test_a_face_lost_in_the_dark_is_not_called_covered(people):
    picture, face, mesh = people[0]
    noise = np.random.default_rng(0).integers(0, 6, picture.shape, np.uint8)
    assert cover(picture // 40 + noise, face, mesh) == 0


def test_a_drawn_face_is_covered_only_by_a_mask(see, genuine):
    picture, face, mesh = see(still(genuine[0]))
    assert cover(picture, face, mesh) < COVERED_ABOVE
    assert cover(*see(Painter(picture, mesh).mask("plain"))) > COVERED_ABOVE


def test_yaw_is_positive_towards_the_right_of_the_picture(see, networks):
    facing_left = cv2.imread(str(networks / "print.jpg"))
    assert see(facing_left)[2].pose[0] < -25
    assert see(cv2.flip(facing_left, 1))[2].pose[0] > 25


def test_pitch_is_positive_upwards(people):
    mesh = people[2][2]
    # The chin comes towards the camera, where z is smaller.
    turn, _ = cv2.Rodrigues(np.radians([-20.0, 0, 0]))
    raised = replace(mesh, points=mesh.points @ turn.T)
    assert raised.points[152, 2] - raised.points[10, 2] < mesh.points[152, 2] - mesh.points[10, 2]
    assert raised.pose[1] - mesh.pose[1] == pytest.approx(20, abs=1)
