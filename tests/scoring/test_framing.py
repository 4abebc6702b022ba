import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import cv2
import numpy as np
import pytest

from scoring.framing import Advice, assess
from scoring.measure.subject.mesh import MeshReader
from tests.scoring.paint import Painter
from tests.scoring.stills import HEIGHT, WIDTH, selfie, still


@pytest.fixture
def drawn(genuine):
    return still(genuine[0])


def before_white(picture):
    head = cv2.ellipse(np.zeros_like(picture), (120, 155), (58, 80), 0, 0, 360, (1, 1, 1), -1)
    return np.where(head, picture, 255).astype(np.uint8)


def painter(picture):
    return Painter(picture, MeshReader.installed().read(picture, assess(picture).face))


SCENES = {
    None: selfie,
    Advice.NO_FACE: lambda _: np.full((HEIGHT, WIDTH, 3), 150, np.uint8),
    Advice.TOO_FAR: lambda drawn: selfie(drawn, size=0.15),
    Advice.OFF_CENTRE: lambda drawn: selfie(drawn, size=0.35, down=0.34),
    Advice.TOO_DARK: lambda drawn: selfie(drawn) // 10,
    Advice.BACKLIT: lambda drawn: before_white(selfie(drawn) // 6 + 15),
    Advice.MANY_FACES: lambda drawn: np.hstack([selfie(drawn)[40:280, 40:200]] * 2),
}


@pytest.mark.parametrize("advice", SCENES)
def test_each_scene_gets_its_advice(drawn, advice, with_and_without_networks):
    assert assess(SCENES[advice](drawn)).advice is advice


def test_a_face_that_overflows_the_picture_is_too_near(drawn, networks):
    assert assess(selfie(drawn, size=1.4)).advice is Advice.TOO_NEAR


def test_a_mask_is_noticed(drawn, networks):
    assert assess(painter(selfie(drawn)).mask("plain")).advice is Advice.COVERED


def test_the_face_is_placed_and_its_pose_read(drawn, networks):
    found = assess(selfie(drawn, right=0.1))
    assert found.face.centre == pytest.approx(complex(0.6 * WIDTH, 0.5 * HEIGHT), abs=8)
    assert np.hypot(*found.pose) < 20


def test_the_cascade_gives_no_pose_and_remembers_nobody(drawn, no_networks):
    near, far = selfie(drawn, size=0.8), selfie(drawn, size=0.25)
    alone = assess(far)
    assert assess(near).pose is None
    assert assess(far) == alone
    assert alone.advice is None


def test_real_faces_that_the_engine_can_judge_get_no_advice(shared, networks):
    for video in sorted((shared / "faces" / "videos").glob("*.webm")):
        picture = selfie(still(video)) if "speaker" in video.name else still(video)
        scale = 120 / min(picture.shape[:2])
        small = cv2.resize(picture, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA)
        assert assess(small).advice is None, video.name


@pytest.mark.parametrize("name", ["driving", "grid-swiz3n"])
def test_dark_skin_before_a_white_wall_is_not_backlit(shared, networks, name):
    picture = selfie(still(shared / "faces" / "videos" / f"{name}.webm"))
    assert assess(before_white(painter(picture).other_skin(0.5))).advice is None
    assert assess(before_white(picture // 8 + 15)).advice is Advice.BACKLIT


@pytest.mark.parametrize("shape", [(64, 64), (64, 320), (320, 64)])
def test_noise_of_any_shape_is_no_face(shape, with_and_without_networks):
    noise = np.random.default_rng(0).integers(0, 256, (*shape, 3), np.uint8)
    assert assess(noise).advice is Advice.NO_FACE


def test_threads_get_their_own_answers(drawn, with_and_without_networks):
    pictures = [selfie(drawn, size) for size in (0.3, 0.5, 0.7)] * 2
    with ThreadPoolExecutor(6) as pool:
        together = list(pool.map(assess, pictures))
    assert together == [assess(picture) for picture in pictures]


def test_the_web_process_is_spared_ffmpeg():
    code = "import sys, scoring.framing; sys.exit('av' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
