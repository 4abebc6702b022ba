"""Odd devices: the page corrects what it can, and names the rest before an attempt is spent."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import ANDROID, ANDROID_FIREFOX, IPAD

pytestmark = pytest.mark.usefixtures("brief_challenge")

IN_HAND = "[0.2 * Math.sin(t / 30), 9.8, 0]"
TILTING = "[0, 9.8 * Math.cos(t / 2000), 9.8 * Math.sin(t / 2000)]"


def sensors(gyro="[2, 1, 0]", accel=IN_HAND, every_ms=16):
    """`gyro` and `accel` are expressions in the time `t`."""
    return f"""setInterval(() => {{
      const t = performance.now(), [alpha, beta, gamma] = {gyro}, [x, y, z] = {accel};
      const reading = {{
        rotationRate: {{ alpha, beta, gamma }}, accelerationIncludingGravity: {{ x, y, z }}
      }};
      dispatchEvent(new DeviceMotionEvent("devicemotion", reading));
    }}, {every_ms});
    addEventListener("devicemotion", (it) => it.isTrusted && it.stopImmediatePropagation());"""


def pretend(owner, name, value):
    return f"Object.defineProperty({owner}, '{name}', {{ get() {{ return {value}; }} }});"


def rear_camera(when_insisted):
    """A browser that opens the rear camera for a wish. `when_insisted` runs for a demand."""
    return f"""{{
      const open = navigator.mediaDevices.getUserMedia;
      navigator.mediaDevices.getUserMedia = async ({{ video }}) => {{
        let facingMode = "environment";
        if (video.facingMode.exact) {when_insisted};
        const stream = await open({{ video: true }});
        stream.getTracks()[0].getSettings = () => ({{ facingMode }});
        return stream;
      }};
    }}"""


def picture(preview, file):
    """The width of the live picture and of a recording, both 500 high."""
    video = "HTMLVideoElement.prototype"
    width = f"this.srcObject ? {preview} : {file}"
    return pretend(video, "videoWidth", width) + pretend(video, "videoHeight", 500)


@pytest.fixture
def agree(new_visitor, link):
    def on_device(script, user_agent=ANDROID):
        phone = new_visitor(user_agent=user_agent)
        phone.page.add_init_script(script)
        phone.open(link)
        phone.press("Agree and continue")
        return phone

    return on_device


def assert_stopped_for_free(phone, link, screen):
    phone.sees(screen)
    assert "live" not in phone.witnessed("tracks")
    assert link.status()["attempts_left"] == 3


def trace_after_start(phone, link):
    phone.press("Start")
    phone.sees("analyzing")
    assert link.status()["attempts_left"] == 2
    return json.loads(link.artifact("imu"))


FAULTS = {
    "all zero": (sensors("[0, 0, 0]", "[0, 0, 0]"), "no-gyroscope"),
    "dead gyroscope": (sensors("[0, 0, 0]", TILTING), "no-gyroscope"),
    "five a second": (sensors(every_ms=200), "motion-slow"),
    "demand ignored": (sensors() + rear_camera(""), "wrong-camera"),
    "demand refused": (
        sensors() + rear_camera("throw new DOMException('', 'OverconstrainedError')"),
        "wrong-camera",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_with_no_cure_is_named(agree, link, fault):
    script, screen = FAULTS[fault]
    assert_stopped_for_free(agree(script), link, screen)


def test_a_gyroscope_that_is_silent_at_start_must_speak_first(agree, link):
    phone = agree(sensors("[window.tilt ?? 0, 0, 0]"))
    phone.press("Start")
    phone.is_told("Tilt the phone a little")
    assert link.status()["attempts_left"] == 3
    phone.photograph("stage-tilt")

    phone.page.evaluate("window.tilt = 5")
    phone.sees("analyzing")


def test_the_right_camera_is_insisted_on(agree, link):
    phone = agree(sensors() + rear_camera("facingMode = 'user'"))
    phone.sees("stage")
    assert phone.witnessed("tracks") == ["ended", "live"]


def test_a_camera_that_does_not_say_where_it_faces_or_lies_across_the_screen_is_used(agree, link):
    silent = "MediaStreamTrack.prototype.getSettings = () => ({});"
    assert trace_after_start(agree(sensors() + silent + picture(700, 700)), link)["samples"]


@pytest.mark.parametrize(
    ("angle", "shape", "legacy", "gravity", "expected"),
    [(90, "portrait", 0, "[0, -9.8, 0]", 0), (270, "landscape", "undefined", "[-9.8, 0, 0]", 90)],
    ids=["upright iPad", "swapped angle"],
)
def test_apples_angle_is_corrected(agree, link, angle, shape, legacy, gravity, expected):
    script = (
        sensors(accel=gravity)
        + pretend("screen.orientation", "angle", angle)
        + pretend("screen.orientation", "type", f"'{shape}-primary'")
        + pretend("window", "orientation", legacy)
    )
    assert trace_after_start(agree(script, IPAD), link)["screen_angle"] == expected


@pytest.mark.parametrize("offset", [20_000, -3_600_000])
def test_firefoxs_sensor_clock_is_corrected(agree, link, brief_challenge, offset):
    stamps = pretend("DeviceMotionEvent.prototype", "timeStamp", f"performance.now() + {offset}")
    phone = agree(sensors() + stamps + picture(400, 400), ANDROID_FIREFOX)

    times = [sample["t"] for sample in trace_after_start(phone, link)["samples"]]
    assert times[0] < 500
    assert times[-1] == pytest.approx(brief_challenge.duration_ms, abs=1000)


def test_a_sideways_preview_is_named_and_the_customer_can_overrule_that(agree, link):
    phone = agree(sensors() + picture(700, 700), ANDROID_FIREFOX)
    assert_stopped_for_free(phone, link, "sideways")

    phone.press("Try here anyway")
    assert trace_after_start(phone, link)["samples"]


def test_a_sideways_file_behind_an_upright_preview_is_named(agree, link):
    phone = agree(sensors() + picture(400, 700), ANDROID_FIREFOX)
    phone.press("Start")
    assert_stopped_for_free(phone, link, "sideways")


@pytest.mark.parametrize(
    ("user_agent", "advice", "not_for_it"),
    [(ANDROID, "Motion sensors", "close your browser"), (IPAD, "close your browser", "settings")],
    ids=["android", "apple"],
)
def test_blocked_sensors_bring_the_platforms_own_advice(agree, user_agent, advice, not_for_it):
    phone = agree("DeviceMotionEvent.requestPermission = async () => 'denied'", user_agent)
    refused = phone.sees("motion-refused", f"motion-refused-{advice.split()[0].lower()}")

    for screen in (refused, phone.page.locator('[data-screen="no-gyroscope"]')):
        expect(screen).to_contain_text(advice)
        expect(screen).not_to_contain_text(not_for_it)
