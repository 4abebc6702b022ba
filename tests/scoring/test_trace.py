import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scoring.errors import CaptureError, CaptureTooLarge
from scoring.read.trace import parse_trace


def document(**changes):
    samples = [{"t": t, "gyro": [1, 2.5, -3], "accel": [0, 9.8, 0]} for t in (0, 16.7, 33.3)]
    prompts = [{"t": 10, "move": "left"}]
    trace = {"version": 1, "camera": "user", "prompts": prompts, "samples": samples}
    return json.dumps(trace | changes, indent=1)


def with_sample(**changes):
    return document(samples=[{"t": 0, "gyro": [0, 0, 0]}, {"t": 5, "gyro": [0, 0, 0]} | changes])


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_a_trace_reads_the_same_however_it_was_saved(encoding, newline):
    trace = parse_trace(document().replace("\n", newline).encode(encoding))
    assert trace.times.tolist() == [0, 0.0167, 0.0333]
    assert trace.gyro.tolist() == [[1, 2.5, -3]] * 3
    assert [(prompt.t, prompt.move) for prompt in trace.prompts] == [(10, "left")]


def test_words_match_whatever_their_case_and_spaces():
    text = document(camera=" Environment", prompts=[{"t": 1, "move": "UP "}], screen_angle=-90)
    trace = parse_trace(text.encode())
    assert (trace.camera, trace.prompts[0].move, trace.screen_angle) == ("environment", "up", 270)


def test_a_repeated_stamp_keeps_its_first_sample():
    assert parse_trace(with_sample(t=0, gyro=[9, 9, 9]).encode()).gyro.tolist() == [[0, 0, 0]]


def test_an_accelerometer_that_starts_late_is_filled_in():
    trace = parse_trace(with_sample(accel=[1, 2, 3]).encode())
    assert trace.accel.tolist() == [[1, 2, 3]] * 2


@pytest.mark.parametrize(
    ("text", "code", "cause"),
    [
        ("", "trace_empty", "is empty"),
        ("\ufeff \r\n", "trace_empty", "is empty"),
        (document(samples=[]), "trace_empty", 'no "samples"'),
        (with_sample(t=-5), "trace_unordered", "samples[1] at -5 ms follows one at 0 ms"),
        (with_sample(gyro=[0, float("nan"), 0]), "trace_invalid", "NaN at samples[1].gyro"),
        (with_sample(accel=[0, float("nan"), 0]), "trace_invalid", "NaN at samples[1].accel"),
        (with_sample(gyro=[0, None, 0]), "trace_invalid", "null or NaN"),
        (with_sample(t=float("inf")), "trace_invalid", "outside the range"),
        (with_sample(t=10**400), "trace_invalid", "outside the range"),
        (with_sample(gyro=[0, 0]), "trace_invalid", "three numbers"),
        (with_sample(gyro=["1", 0, 0]), "trace_invalid", "other than a number"),
        (document(camera="side"), "trace_invalid", "user, environment"),
        (document(screen_angle=45), "trace_invalid", "0, 90, 180 or 270"),
        (document(version=2), "trace_invalid", '"version"'),
        (document()[:80], "trace_invalid", "not valid JSON at line"),
        ("[" * 100_000, "trace_invalid", "nested too deeply"),
        ("[]", "trace_invalid", "JSON object"),
    ],
    ids=lambda value: value[:24],
)
def test_a_bad_trace_names_its_cause(text, code, cause):
    with pytest.raises(CaptureError) as raised:
        parse_trace(text.encode())
    assert raised.value.code == code
    assert cause in str(raised.value)


def test_an_oversized_trace_names_the_limit():
    with pytest.raises(CaptureTooLarge, match="4 MB"):
        parse_trace(b" " * (4 * 1024 * 1024 + 1))


KEYS = st.sampled_from(["t", "gyro", "accel", "move"])
ANYTHING = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.sampled_from(["", "up"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(KEYS, inner),
)


@given(st.sampled_from(["samples", "prompts", "camera", "screen_angle", "version"]), ANYTHING)
def test_any_value_is_read_or_refused_in_one_line(field, value):
    try:
        trace = parse_trace(document(**{field: value}).encode())
    except CaptureError as error:
        assert "\n" not in str(error)
    else:
        assert np.isfinite(trace.gyro).all()
