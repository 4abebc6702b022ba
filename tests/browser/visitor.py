"""Somebody who opens a link in a browser."""

import base64
import math
import os
from pathlib import Path

import cv2
from playwright.sync_api import expect

PATIENCE_MS = 60_000
ANDROID = (
    "Mozilla/5.0 (Linux; Android 14; K) AppleWebKit/537.36 (KHTML, like Gecko) "
    "Chrome/130.0.0.0 Mobile Safari/537.36"
)
ANDROID_FIREFOX = "Mozilla/5.0 (Android 14; Mobile; rv:132.0) Gecko/132.0 Firefox/132.0"
IPAD = (
    "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) "
    "Version/17.4 Safari/605.1.15"
)
PHONE = {
    "viewport": {"width": 375, "height": 667},
    "user_agent": ANDROID,
    "is_mobile": True,
    "has_touch": True,
    "permissions": ["camera", "accelerometer", "gyroscope"],
}
DESKTOP = {"viewport": {"width": 1280, "height": 800}}

expect.set_options(timeout=PATIENCE_MS)


def half_size_jpeg(pixels):
    """At full size, Chromium's encoder falls behind on a busy machine and drops frames."""
    small = cv2.resize(pixels, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return base64.b64encode(cv2.imencode(".jpg", small)[1]).decode()


class Visitor:
    def __init__(self, context):
        context.set_default_timeout(PATIENCE_MS)
        self.page = context.new_page()
        self.devtools = context.new_cdp_session(self.page)
        self.errors = []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", self._note)
        self.page.add_init_script(path=Path(__file__).with_name("witness.js"))

    def _note(self, message):
        # Tests cut the network and provoke refusals, but a page's own files must always load.
        provoked = "Failed to load" in message.text and "/static/" not in message.location["url"]
        if message.type == "error" and not provoked:
            self.errors.append(message.text)

    def attach_sensors(self):
        for sensor, y in (("gyroscope", 0), ("accelerometer", 9.8), ("linear-acceleration", 0)):
            self.devtools.send(
                "Emulation.setSensorOverrideEnabled", {"type": sensor, "enabled": True}
            )
            self._set_reading(sensor, 0, y, 0)

    def spin(self, *degrees_per_second):
        self._set_reading("gyroscope", *map(math.radians, degrees_per_second))

    def _set_reading(self, sensor, x, y, z):
        reading = {"type": sensor, "reading": {"xyz": {"x": x, "y": y, "z": z}}}
        self.devtools.send("Emulation.setSensorOverrideReadings", reading)

    def rotate(self, angle):
        width, height = (667, 375) if angle % 180 else (375, 667)
        kind = "landscapePrimary" if angle % 180 else "portraitPrimary"
        self.page.set_viewport_size({"width": width, "height": height})
        self.devtools.send(
            "Emulation.setDeviceMetricsOverride",
            {
                "width": width,
                "height": height,
                "deviceScaleFactor": 1,
                "mobile": True,
                "screenOrientation": {"type": kind, "angle": angle},
            },
        )

    def enact(self, capture):
        """Replaces the open page's camera and sensors with a simulated capture."""
        frames = [
            {"t": 1000 * at, "jpeg": half_size_jpeg(pixels)} for at, pixels in capture.frames()
        ]
        script = Path(__file__).with_name("enact.js").read_text()
        self.page.evaluate(script, {"frames": frames, "samples": capture.trace["samples"]})

    def open(self, link):
        self.page.goto(link.url)

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def start(self, first="Agree and continue"):
        self.press(first)
        self.press("Start")

    def sees(self, name, picture=None):
        screen = self.page.locator(f'[data-screen="{name}"]')
        expect(screen).to_be_visible()
        self.photograph(picture or name)
        return screen

    def is_told(self, prompt):
        expect(self.page.locator('[data-slot="prompt"]')).to_have_text(prompt)

    def witnessed(self, what):
        return self.page.evaluate(f"witness.{what}()")

    def photograph(self, name):
        if folder := os.environ.get("VERAPROOF_TEST_SCREENSHOTS"):
            self.page.wait_for_timeout(300)
            self.page.screenshot(path=Path(folder) / f"{name}.png")
