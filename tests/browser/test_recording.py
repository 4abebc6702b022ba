"""Chromium's own camera and sensor path: what the customer is shown and what is uploaded."""

import io
import itertools
import json

import av
import pytest
from playwright.sync_api import expect

RING = ".target"
DOT = ".dot"


def offset(phone, selector):
    """Pixels from the middle of the picture."""
    part, picture = (phone.page.locator(name).bounding_box() for name in (selector, "video"))
    return tuple(
        part[start] + part[size] / 2 - picture[start] - picture[size] / 2
        for start, size in (("x", "width"), ("y", "height"))
    )


def test_the_upload_holds_the_camera_and_the_sensors(phone, link, brief_challenge):
    phone.open(link)
    phone.sees("consent")
    assert phone.witnessed("tracks") == []
    phone.spin(3, -2, 1)
    phone.start()
    phone.sees("analyzing")

    trace = json.loads(link.artifact("imu"))
    assert (trace["version"], trace["camera"], trace["screen_angle"]) == (1, "user", 0)
    assert trace["prompts"] == [prompt.to_dict() for prompt in brief_challenge.prompts]
    times = [sample["t"] for sample in trace["samples"]]
    assert all(earlier < later for earlier, later in itertools.pairwise([0, *times]))
    assert times[0] < 500 < brief_challenge.duration_ms - 500 < times[-1]
    for sample in trace["samples"]:
        assert sample["gyro"] == pytest.approx([3, -2, 1], abs=0.11)
        assert sample["accel"] == pytest.approx([0, 9.8, 0], abs=0.11)

    with av.open(io.BytesIO(link.artifact("video"))) as video:
        assert [stream.codec_context.name for stream in video.streams] == ["vp8"]
        frames = list(video.decode(video=0))
    assert len(frames) > 10
    assert min(frames[0].width, frames[0].height) == 480

    said = [prompt["text"] for prompt in phone.witnessed("prompts")]
    assert said == ["Hold still", "Move the phone left", "Back to the middle"]
    assert "recording" not in phone.witnessed("buzzes")
    assert phone.witnessed("tracks") == ["ended"]


def test_practice_teaches_the_moves_and_costs_no_attempt(phone, link, settings):
    # This camera's picture ignores the turns, which the coach would point out: see test_coach.py.
    settings.PRACTICE_ADVICE = False
    phone.open(link)
    phone.press("Agree and continue")
    phone.sees("stage", "stage-position")
    for prompt, rates in [
        ("Move the phone left", (0, 8, 0)),
        ("Back to the middle", (0, -8, 0)),
        ("Raise the phone", (8, 0, 0)),
        ("Back to the middle", (-8, 0, 0)),
    ]:
        phone.is_told(prompt)
        phone.photograph(f"stage-{prompt.split()[0].lower()}")
        phone.spin(*rates)
        phone.witnessed("reachTarget")
        phone.spin(0, 0, 0)
    expect(phone.page.get_by_text("Press Start, then").first).to_be_visible()
    phone.photograph("stage-practised")
    assert phone.witnessed("buzzes") == ["practice"] * 4
    assert link.status()["attempts_left"] == 3


@pytest.mark.parametrize(
    ("camera", "angle", "prompt", "towards"),
    [
        ("user", 0, "Move the phone left", (-1, 0)),
        ("user", 90, "Lower the phone", (0, 1)),
        ("user", 270, "Raise the phone", (0, -1)),
        ("environment", 0, "Move the phone right", (1, 0)),
    ],
)
def test_a_turn_about_y_is_worded_and_drawn_as_the_customer_sees_it(
    phone, new_link, camera, angle, prompt, towards
):
    phone.open(new_link(subject={"user": "face", "environment": "scene"}[camera]))
    phone.rotate(angle)
    phone.press("Agree and continue")
    phone.is_told(prompt)
    phone.spin(0, 4, 0)
    phone.page.wait_for_timeout(1000)
    phone.spin(0, 0, 0)

    for part in (RING, DOT):
        assert tuple((pixels > 5) - (pixels < -5) for pixels in offset(phone, part)) == towards
    mirrored = phone.page.locator("video").evaluate("v => getComputedStyle(v).transform") != "none"
    assert mirrored == (camera == "user")
    # Last, because a screenshot resets the emulated orientation.
    phone.photograph(f"stage-{camera}-{angle}")


def test_start_waits_for_a_slow_camera(phone, link, brief_challenge):
    phone.page.add_init_script("""const play = HTMLMediaElement.prototype.play;
      HTMLMediaElement.prototype.play = function () {
        return new Promise((done) => (window.firstFrame = () => done(play.call(this))));
      };""")
    phone.open(link)
    phone.press("Agree and continue")
    phone.is_told("Fit your face in the oval")
    assert phone.page.get_by_role("button", name="Start").is_disabled()

    phone.page.evaluate("firstFrame()")
    phone.press("Start")
    phone.sees("analyzing")
