"""The page's reasoning about devices, module by module. These need no server and no session."""

import json
import math
import random

import pytest
from django.conf import settings

MODULES = settings.ASSETS_DIR / "static" / "js" / "capture"
G = 9.8


@pytest.fixture(scope="module")
def run(browser):
    """Gives `body(exports, argument)` for one module. Every request is answered from the disk."""
    page = browser.new_page()
    page.route("**/*", lambda route: route.fulfill(body="", content_type="text/html"))
    page.route("**/*.js", lambda it: it.fulfill(path=MODULES / it.request.url.rsplit("/", 1)[1]))
    page.goto("http://localhost/")

    def evaluate(module, body, argument):
        script = f"async (json) => ({body})(await import('/{module}.js'), JSON.parse(json))"
        return page.evaluate(script, json.dumps(argument))

    yield evaluate
    page.context.close()


# As Apple's accelerometer reads them.
UPRIGHT, TURNED_90, TURNED_270, FLAT = [0, -G, 0], [-G, 0, 0], [G, 0, 0], [0.5, -1, -G]
ANGLES = {
    "iPhone": (True, 0, "portrait", 0, UPRIGHT, 0),
    "upright iPad": (True, 90, "portrait", 0, UPRIGHT, 0),
    "upright iPad, flat": (True, 90, "portrait", 0, FLAT, 0),
    "iPad in landscape": (True, 0, "landscape", -90, TURNED_270, 270),
    "iPad without window.orientation": (True, 90, "portrait", None, UPRIGHT, 0),
    "the same, flat": (True, 90, "portrait", None, FLAT, 0),
    "the same, in landscape": (True, 0, "landscape", None, TURNED_90, 90),
    "iPad with both angles wrong": (True, 90, "portrait", 90, UPRIGHT, 0),
    "Safari 16.4": (True, 270, "landscape", 90, TURNED_90, 90),
    "Safari 16.4 without window.orientation": (True, 90, "landscape", None, TURNED_270, 270),
    "Safari without screen.orientation": (True, None, None, -90, FLAT, 270),
    "iPhone locked upright, in bed": (True, 0, "portrait", 0, TURNED_90, 0),
    "the same, without window.orientation": (True, 0, "portrait", None, TURNED_90, 0),
    "Android in landscape": (False, 90, "landscape", 90, TURNED_270, 90),
    "Android tablet made for landscape": (False, 0, "landscape", 0, [0, G, 0], 0),
    "the same, held upright": (False, 90, "portrait", 90, [G, 0, 0], 90),
    "no word of any angle": (False, None, None, None, FLAT, 0),
}


@pytest.mark.parametrize("device", ANGLES)
def test_the_screens_angle_is_counted_from_the_sensors_axes(run, device):
    *values, expected = ANGLES[device]
    facts = dict(zip(("isApple", "angle", "type", "legacy", "accel"), values, strict=True))
    body = "(m, facts) => m.trueAngle({ ...facts, held: m.heldAngle(facts.accel) })"
    assert run("angle", body, facts) == expected


def placed(run, stamp_of, busy_until=lambda t: t):
    """For 8 s of readings that arrive up to 40 ms late: how far each is from when it was taken."""
    dice = random.Random(1)
    taken = [5000 + index * 1000 / 60 for index in range(480)]
    events = [(stamp_of(t), busy_until(t) + 1 + 39 * dice.random() ** 4) for t in taken]
    body = "(m, all) => { const c = new m.SensorClock(); return all.map((e) => c.place(...e)); }"
    return [t - true for t, true in zip(run("sensor-clock", body, events), taken, strict=True)]


@pytest.mark.parametrize("offset", [0, 300, -400, 20_000, -20_000, 3.6e9, 1.7e12])
def test_any_offset_of_the_sensors_clock_is_removed_and_no_jitter_added(run, offset):
    errors = placed(run, lambda t: t + offset)[10:]
    assert max(map(abs, errors)) < 12
    assert max(errors) - min(errors) < 0.01


@pytest.mark.parametrize(
    "busy_until",
    [lambda t: max(t, 10_000) if t > 7000 else t, lambda t: t + 60 * (t > 6000)],
    ids=["frozen", "lagging"],
)
def test_a_busy_page_moves_no_stamp(run, busy_until):
    assert set(placed(run, lambda t: t, busy_until)) == {0}


def test_a_sensors_clock_that_runs_slow_stays_within_what_scoring_fits(run):
    assert max(map(abs, placed(run, lambda t: t * 0.95))) < 500


@pytest.mark.parametrize(
    "stamp_of",
    [lambda t: t * 1.02, lambda t: t + 9e6 * (t < 8000), lambda t: 0],
    ids=["fast", "reset", "no stamps"],
)
def test_a_sensors_clock_that_wanders_is_followed(run, stamp_of):
    assert max(map(abs, placed(run, stamp_of))) < 55


def readings(gyro, accel, every_ms=1000 / 60, seconds=4):
    times = [index * every_ms for index in range(int(1000 * seconds / every_ms))]
    return [{"t": t, "gyro": gyro(t), "accel": accel(t)} for t in times]


def zeros(t):
    return [0, 0, 0]


def trembling(t):
    return [2 * math.sin(t / 20), math.cos(t / 27), 0.4]


def in_hand(t):
    return [0.2 * math.sin(t / 30), G, 0.3]


def on_table(t):
    return [0, 0.1 * (int(t) % 2), G]


def tilting(t):
    return [0, G * math.cos(t / 12_000), G * math.sin(t / 12_000)]


HAND = readings(trembling, in_hand)
SENSORS = {
    "in a hand": (HAND, "fine"),
    "25 a second": (readings(trembling, in_hand, 40), "fine"),
    "a page that stutters": ([each for each in HAND if each["t"] % 300 < 40], "fine"),
    "a slow start": (readings(trembling, in_hand, 100, seconds=1), "fine"),
    "lying still": (readings(zeros, on_table), "fine"),
    "lying still, and reporting only changes": (
        readings(lambda t: [0.1, 0, 0], on_table, 400),
        "fine",
    ),
    "a knock on the table": (readings(zeros, lambda t: [0, 0, G + 6 * (990 < t < 1010)]), "silent"),
    "nothing": ([], "absent"),
    "all zero": (readings(zeros, zeros), "absent"),
    "no gravity": (readings(trembling, zeros), "absent"),
    "no accelerometer": (readings(trembling, lambda t: None), "absent"),
    "dead gyroscope, held": (readings(zeros, in_hand), "silent"),
    "dead gyroscope, tilted": (readings(zeros, tilting), "dead"),
    "5 a second": (readings(trembling, in_hand, 200), "slow"),
    "15 a second": (readings(trembling, in_hand, 66), "slow"),
}


@pytest.mark.parametrize("case", SENSORS)
def test_faulty_sensors_are_told_from_working_ones(run, case):
    recent, verdict = SENSORS[case]
    assert run("sensor-faults", "(m, recent) => m.diagnose(recent)", recent) == verdict
