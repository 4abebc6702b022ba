"""Copies are recognised, and nothing else is."""

import random
from types import SimpleNamespace

import cv2
import numpy as np
import pytest

from benchmarks.simulator import simulate
from scoring import score
from scoring.challenge import new_challenge
from scoring.read.trace import read_trace
from scoring.reuse import MemoryHistory, check_and_remember, fingerprints
from tests.scoring.files import read_frames, write_video

NO_PICTURE = SimpleNamespace(tracked=np.zeros(0, bool))
TIMES = np.arange(0, 9, 1 / 60)


def last_check(*captures):
    history = MemoryHistory()
    return [check_and_remember(history, each, f"take {n}") for n, each in enumerate(captures)][-1]


def of_trace(times, gyro):
    return fingerprints(NO_PICTURE, SimpleNamespace(times=times, gyro=gyro))


def shrunk_and_trimmed(video, folder, start, mirror=1):
    frames = [(t, image) for t, image in read_frames(video) if t >= start]
    small = [
        (t - frames[0][0], cv2.resize(image[:, ::mirror], None, fx=0.6, fy=0.6, interpolation=3))
        for t, image in frames
    ]
    even = [(t, image[: len(image) // 2 * 2, : image.shape[1] // 2 * 2]) for t, image in small]
    return write_video(folder / "copy.mp4", even)


@pytest.fixture(scope="module")
def original(genuine):
    return score(*genuine).fingerprints


@pytest.mark.parametrize("mirror", [1, -1])
@pytest.mark.slow
def test_a_re_encoded_video_is_known_with_a_new_trace(original, genuine, forged, tmp_path, mirror):
    copy = score(shrunk_and_trimmed(genuine[0], tmp_path, 1.3, mirror), forged[1])
    check = last_check(original, copy.fingerprints)
    assert (check.outcome, check.explanation) == ("fail", "The video was seen before in take 0.")


def test_a_real_video_is_known_after_re_encoding(shared, tmp_path):
    video, imu = (shared / "recordings/phone-in-car" / name for name in ("video.webm", "imu.json"))
    copy = score(shrunk_and_trimmed(video, tmp_path, 0.2), imu).fingerprints
    assert last_check(score(video, imu).fingerprints, {"video": copy["video"]}).outcome == "fail"


@pytest.mark.parametrize("name", ["phone-in-car", "drone-pan", "stabilised-walk"])
def test_a_real_trace_is_known_when_shifted(shared, name):
    trace = read_trace(shared / "recordings" / name / "imu.json")
    shifted = of_trace(trace.times[5:] + 0.31, trace.gyro[5:])
    assert last_check(of_trace(trace.times, trace.gyro), shifted).outcome == "fail"


@pytest.mark.parametrize("shift", [-2.007, 0.123, 3])
def test_a_trace_is_known_when_shifted_scaled_and_noisy(original, genuine, shift):
    trace = read_trace(genuine[1])
    noise = np.random.default_rng(0).normal(0, 0.2, trace.gyro.shape)
    check = last_check(original, of_trace(trace.times + shift, 1.1 * trace.gyro + noise))
    assert check.explanation == "The motion trace was seen before in take 0."


def test_takes_of_one_challenge_are_not_reuse():
    challenge, history = new_challenge(random.Random(1)), MemoryHistory()
    for seed in range(12):
        rows = simulate("normal", seed, challenge).trace["samples"]
        times, gyro = (np.array([row[name] for row in rows]) for name in ("t", "gyro"))
        assert check_and_remember(history, of_trace(times / 1000, gyro), "").outcome == "pass"


def test_a_still_phone_leaves_nothing_to_match():
    still = of_trace(TIMES, np.random.default_rng(0).normal(0.02, 0.05, (len(TIMES), 3)))
    assert last_check(still, still).outcome == "skipped"


def test_a_featureless_video_leaves_nothing_to_match(genuine, tmp_path):
    grey = [(index / 30, np.full((64, 48), 128, np.uint8)) for index in range(275)]
    assert score(write_video(tmp_path / "grey.mp4", grey), genuine[1]).fingerprints["video"] == []


def test_two_phones_on_one_humming_motor_are_not_reuse():
    hum = 3 * np.sin(2 * np.pi * 6.3 * TIMES[:, None] + [0, 0.4, 1])
    takes = hum + np.random.default_rng(0).normal(0, 0.1, (2, *hum.shape))
    assert last_check(*(of_trace(TIMES, take) for take in takes)).outcome == "pass"
