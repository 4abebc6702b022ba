"""An honest capture from a faulty device is never a fraud, and its fault is named."""

import json

import cv2
import numpy as np
import pytest

from benchmarks.scoring.cache import planned
from benchmarks.simulator import quirks
from benchmarks.simulator.odd_device import NAMES, STRIDE
from benchmarks.simulator.quirks import TRACE_QUIRKS, VIDEO_QUIRKS
from scoring import score
from scoring.reuse import MemoryHistory, check_and_remember
from tests.scoring.devices import DEVICE_HINTS, Take
from tests.scoring.files import read_frames, write_video

slow = pytest.mark.slow

# The hint, and words of the reasoning.
SHARED = {
    "tablet-angle": ("picture_turned", "a quarter turn"),
    "swapped-angle": ("picture_turned", "a half turn"),
    "other-camera": ("wrong_camera", "other camera"),
    "all-zero": ("sensor_dead", "only zeros"),
    "dead-gyroscope": ("sensor_dead", "gyroscope reports only zeros"),
    "five-a-second": ("sensor_slow", "only 5 times a second"),
    "clock-ahead": ("sensor_clock", "1.5 s ahead"),
    "axes-zxy": ("sensor_misread", "other axes"),
    "radians": ("sensor_misread", "radians"),
    "gravity-in-g": ("sensor_misread", "reads 1.0"),
}
CAUSES = SHARED | {
    "dead-accelerometer": ("sensor_dead", "accelerometer reports only zeros"),
    "dead-axis": ("sensor_dead", "stuck on its y axis"),
    "stuck-axis": ("sensor_dead", "stuck on its x axis"),
    "stuck-gravity-axis": ("sensor_dead", "accelerometer is stuck on its z axis"),
    "only-noise": ("sensor_dead", "misses turns"),
    "frozen": ("sensor_dead", "repeats one reading"),
    "frozen-midway": ("sensor_dead", "freezes for 5.5 s"),
    "frozen-accelerometer": ("sensor_dead", "accelerometer repeats"),
    "coarse": ("sensor_unreliable", "to 20°/s"),
    "glitches": ("sensor_unreliable", "wild readings"),
    "long-glitches": ("sensor_unreliable", "wild readings"),
    "biased": ("sensor_unreliable", "steady 15°/s"),
    "coarse-gravity": ("sensor_unreliable", "to 8.5 m/s²"),
    "clock-in-bursts": ("sensor_clock", "in bursts"),
    "fifteen-a-second": ("sensor_slow", "only 15 times"),
    "repeated": ("sensor_slow", "new reading only 5 times"),
    "clock-behind": ("sensor_clock", "3.0 s behind"),
    "clock-at-20-s": ("sensor_clock", "20.0 s ahead"),
    "clock-from-1970": ("sensor_clock", "1,800,000,000.0 s ahead"),
    "clock-fast": ("sensor_clock", "2.0% fast"),
    "clock-slow": ("sensor_clock", "2.0% slow"),
    "clock-far-too-fast": ("sensor_clock", "% fast"),
    "clock-jumps": ("sensor_clock", "clock jumps"),
    "late-start": ("sensor_gaps", "only after 3.3 s"),
    "clock-in-seconds": ("sensor_clock", "milliseconds"),
    "clock-in-microseconds": ("sensor_clock", "milliseconds"),
    "both-axes-zxy": ("sensor_misread", "other axes"),
    "gravity-axes": ("sensor_misread", "different axes"),
    "degrees-twice": ("sensor_misread", "smaller unit"),
    "no-gravity": ("sensor_misread", "leaves gravity out"),
    "mirrored": ("picture_turned", "mirrored"),
    "quarter-turn": ("picture_turned", "a quarter turn"),
    "half-turn": ("picture_turned", "a half turn"),
    "lens-closer": ("lens_switched", "larger at 3.6 s"),
    "lens-wider": ("lens_switched", "smaller at 5.0 s"),
}


def assert_named(report, name):
    hint, words = CAUSES[name]
    assert (report.verdict, report.hint) == ("inconclusive", hint)
    assert words in report.reasoning


def refilmed(video, folder, *changes):
    frames = read_frames(video)
    for change in changes:
        frames = [(time, change(time, image)) for time, image in frames]
    return write_video(folder / "odd.mp4", frames)


@pytest.mark.parametrize(
    "name", [name if name in SHARED else pytest.param(name, marks=slow) for name in TRACE_QUIRKS]
)
def test_a_fault_of_the_trace_is_named(sample, name):
    report = sample.through(TRACE_QUIRKS[name])
    assert_named(report, name)
    assert "video is too short" not in report.reasoning


@slow
@pytest.mark.parametrize("name", [name for name in TRACE_QUIRKS if name.startswith("clock")])
def test_a_clock_is_named_on_the_server_too(sample, name):
    assert_named(sample.through(TRACE_QUIRKS[name], expected=sample.expected), name)


@slow
@pytest.mark.parametrize("name", SHARED)
def test_the_shared_traces_are_named(shared, sample, name):
    document = json.loads((shared / "quirks" / f"{name}.json").read_text())
    assert_named(sample.beside(document), name)


@slow
@pytest.mark.parametrize("name", VIDEO_QUIRKS)
def test_a_fault_of_the_video_is_named(genuine, tmp_path, name):
    assert_named(score(refilmed(genuine[0], tmp_path, VIDEO_QUIRKS[name]), genuine[1]), name)


@pytest.mark.parametrize("name", ["tablet-angle", "other-camera", "clock-ahead", "clock-fast"])
@pytest.mark.parametrize(
    ("kind", "seed", "given"), [("scene", 0, {}), ("stabilised", 1, {"stabilisation": 1})]
)
def test_a_fault_is_named_in_a_scene_and_through_a_stabiliser(take, kind, seed, given, name):
    report = take(kind, seed, **given).through(TRACE_QUIRKS[name])
    assert (report.verdict, report.hint) == ("inconclusive", CAUSES[name][0])


def test_a_stabilised_face_before_a_blank_wall_passes_only_the_right_way_up(take):
    blank = take("stabilised", 2, plain_wall=True)
    assert blank.through().verdict == "pass"
    assert_named(blank.through(TRACE_QUIRKS["swapped-angle"]), "swapped-angle")


@pytest.mark.parametrize(("kind", "seed"), [("normal", 0), ("stabilised", 0), ("scene", 0)])
def test_any_fault_passes_or_is_blamed_on_the_device(take, kind, seed):
    rng = np.random.default_rng(list(kind.encode()))
    for _ in range(12):
        name, quirk = quirks.any_trace_quirk(rng)
        report = take(kind, seed).through(quirk)
        assert report.verdict == "pass" or report.hint in DEVICE_HINTS, name


@slow
@pytest.mark.parametrize(("kind", "clip"), [("normal", "expressions"), ("dim", "grid-swiz3n")])
def test_a_lively_face_behind_a_stabiliser_is_no_other_hand(shared, networks, tmp_path, kind, clip):
    capture = planned(kind, 2000, shared / "faces" / "videos" / f"{clip}.webm")
    assert capture.conditions.stabilisation
    lively = Take(*capture.write(tmp_path))
    assert lively.through().verdict != "fail"
    assert lively.through(TRACE_QUIRKS["swapped-angle"]).hint == "picture_turned"


@slow
def test_two_faults_at_once_are_no_fraud(sample):
    rng = np.random.default_rng(0)
    for _ in range(12):
        names, both = zip(*(quirks.any_trace_quirk(rng) for _ in range(2)), strict=True)
        assert sample.through(*both).verdict != "fail", names


@slow
def test_a_fault_in_the_dark_is_no_fraud(genuine, tmp_path):
    video = refilmed(genuine[0], tmp_path, lambda _, image: cv2.blur(image // 40, (41, 41)))
    dark = Take(video, genuine[1])
    assert dark.through().hint == "too_dark"
    for name in ("both-axes-zxy", "axes-zxy", "degrees-twice", "clock-behind", "clock-ahead"):
        assert dark.through(TRACE_QUIRKS[name]).verdict == "inconclusive", name


def test_a_dead_sensor_that_repeats_its_noise_is_not_reuse(sample):
    history = MemoryHistory()
    for name in ("first", "second"):
        report = sample.through(TRACE_QUIRKS["only-noise"])
        check = check_and_remember(history, {"trace": report.fingerprints["trace"]}, name)
    assert check.outcome == "skipped"


def test_a_wrong_clock_keeps_the_fingerprint(sample):
    history = MemoryHistory()
    for change in ((), (TRACE_QUIRKS["clock-at-20-s"],)):
        report = sample.through(*change)
        check = check_and_remember(history, {"trace": report.fingerprints["trace"]}, "")
    assert check.outcome == "fail"


@pytest.mark.parametrize("name", ["axes-zxy", "quarter-turn"])
def test_the_benchmark_has_odd_devices(rendered, name):
    seeds = {NAMES[seed * STRIDE % len(NAMES)]: seed for seed in range(len(NAMES))}
    assert len(seeds) == len(NAMES)
    assert_named(score(*rendered("odd_device", seeds[name])), name)
