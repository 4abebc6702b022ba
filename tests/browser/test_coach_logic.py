"""The coach's rules, run in Chromium on made-up looks."""

import math

import cv2
import numpy as np
import pytest

from tests.support.server import CHECKOUT

ORIGIN = "http://localhost"
FOCAL = 0.8 * 240
LEFT, RIGHT, UP, DOWN = (-1, 0), (1, 0), (0, -1), (0, 1)


@pytest.fixture(scope="module")
def run(browser):
    """Calls a function with a module of the coach. Files come from the checkout, not a server."""

    def serve(route):
        path = CHECKOUT / route.request.url.removeprefix(f"{ORIGIN}/")
        route.fulfill(**({"path": path} if path.is_file() else {"content_type": "text/html"}))

    page = browser.new_page()
    page.route("**/*", serve)
    page.goto(ORIGIN)
    yield lambda module, function, value: page.evaluate(
        f"async (it) => ({function})(await import('/static/js/capture/coach/{module}.js'), it)",
        value,
    )
    page.close()


def move(towards, arc=1.0, follow=0.0, lens=1.0, way=(0, 0, 0.4, 0.9, 1, 1)):
    """Looks as the mesh gives them: it reads 0.7 of a nod, and 0.3 of a bearing as yaw."""
    looks = []
    for share in way:
        x, y = (share * part for part in towards)
        across, down = (lens * FOCAL * math.tan(math.radians(15 * (1 - arc) * p)) for p in (x, y))
        seen = 15 * arc * (1 - follow)
        pose = {"yaw": 4 + (seen + 0.3 * 15 * (1 - arc)) * x, "pitch": -9 + 0.7 * seen * y}
        face = {"x": 90 - across, "y": 120 + down}
        known = {"place": {"x": x, "y": y}, "width": 180, "height": 240}
        looks.append({"advice": None, "face": face, "pose": pose, **known})
    return looks


def fault_in(run, looks):
    return run("movement", "({ faultIn }, looks) => faultIn(looks)", looks)


@pytest.mark.parametrize("towards", [LEFT, RIGHT, UP, DOWN])
@pytest.mark.parametrize(
    ("habit", "fault"),
    [
        ({}, None),
        ({"arc": 1.2}, None),
        ({"arc": 0.5, "lens": 1.4}, None),
        ({"follow": 0.7}, None),
        ({"follow": 0.6, "arc": 0.5}, None),
        ({"follow": 0.8}, "head"),
        ({"follow": 1, "arc": 0.6}, "head"),
        ({"arc": 0}, "wrist"),
        ({"arc": 0.05, "lens": 0.88}, "wrist"),
    ],
)
def test_a_move_is_judged_alike_in_every_direction(run, towards, habit, fault):
    assert fault_in(run, move(towards, **habit)) == fault


def test_what_was_not_seen_is_not_held_against_anyone(run):
    def without(looks, *fields):
        return [look | dict.fromkeys(fields) for look in looks]

    assert fault_in(run, []) is None
    assert fault_in(run, move(LEFT, arc=0, way=(0, 1))) is None
    assert fault_in(run, without(move(LEFT, arc=0), "face", "pose")) is None
    assert fault_in(run, without(move(LEFT, follow=1), "pose")) is None
    assert fault_in(run, without(move(LEFT, arc=0), "pose")) == "wrist"


def test_one_wild_look_decides_nothing(run):
    looks = move(LEFT)
    looks[-1] |= {"face": {"x": 175, "y": 20}, "pose": {"yaw": 30, "pitch": 0}}

    assert fault_in(run, looks) is None


def test_a_face_that_the_turn_takes_out_of_the_picture_is_a_wrist_turn(run):
    looks = move(LEFT, arc=0)
    for look in looks[2:]:
        look |= {"advice": "no_face", "face": None, "pose": None}

    assert fault_in(run, looks) == "wrist"


SHOWN = """({ Steady }, said) => {
  const steady = new Steady();
  return [...said].map((letter, index) => {
    steady.add({ advice: letter === "." ? null : letter, face: {} }, 330 * index);
    return steady.advice ?? ".";
  }).join("");
}"""


@pytest.mark.parametrize(
    ("said", "shown"),
    [
        ("..a...aa...a.", "............."),
        (".a.a.a.a.a.a.", "............."),
        ("aaaa.aa.a.aaa", "..aaaaaaaaaaa"),
        ("ababababababa", "..aaaaaaaaaaa"),
        ("aaa..........", "..aaaaa......"),
        ("aaaaaaaabbbbb", "..aaaaaaaabbb"),
        ("aaaaaaaa.....", "..aaaaaaaa..."),
    ],
)
def test_advice_does_not_flicker(run, said, shown):
    """A letter is a complaint and a dot is none, three times a second."""
    assert run("steady", SHOWN, said) == shown


def test_the_server_reads_the_colours_that_the_page_saw(run):
    blocks = np.random.default_rng(1).integers(0, 256, (3, 5, 4), np.uint8)
    rgba = blocks.repeat(2, 0).repeat(2, 1)
    image = {"data": rgba.ravel().tolist(), "width": 10, "height": 6}

    sent = run("frames", "({ toI420 }, image) => [...toI420(image)]", image)

    read = cv2.cvtColor(np.uint8(sent).reshape(-1, 10), cv2.COLOR_YUV2RGB_I420)
    assert np.abs(read.astype(int) - rgba[..., :3]).max() <= 2
