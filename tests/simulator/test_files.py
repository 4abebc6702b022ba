import json
import subprocess
import sys

import av
import cv2
import numpy as np
import pytest

from benchmarks import make_samples
from benchmarks.simulator import simulate
from scoring.challenge import Challenge, Move, Prompt
from tests.simulator.reading import decode

SHORT = Challenge((Prompt(0, Move.LEFT),), 600)


@pytest.mark.parametrize("codec", ["vp8", "vp9", "h264"])
def test_a_file_decodes_at_its_stated_times_and_is_the_same_each_time(codec, tmp_path):
    def capture():
        return simulate("landscape", 0, SHORT, codec=codec, dropped=0.2, frame_jitter=0.007)

    files, again = capture().write(tmp_path / "a"), capture().write(tmp_path / "b")
    assert [path.read_bytes() for path in files] == [path.read_bytes() for path in again]
    assert json.loads(files[1].read_text()) == capture().trace
    decoded = decode(files[0])
    assert 8 < len(decoded) < 18
    for (time, frame), (stamp, rendered) in zip(decoded, capture().frames(), strict=True):
        assert time == pytest.approx(stamp, abs=1e-4)
        assert frame.shape == (480, 640, 3)
        assert cv2.PSNR(frame, rendered) > 26


def test_seeds_and_kinds_give_different_captures():
    captures = [simulate(*key, SHORT) for key in [("normal", 0), ("normal", 1), ("mimic", 0)]]
    assert len({next(capture.frames())[1].tobytes() for capture in captures}) == 3
    assert len({json.dumps(capture.trace) for capture in captures}) == 3


def test_y4m_is_steady_and_ignores_the_clock_offset(tmp_path):
    path = simulate("dim", 0, SHORT, clock_offset=0.3).write_y4m(tmp_path / "a.y4m")
    on_time = simulate("dim", 0, SHORT, clock_offset=0).write_y4m(tmp_path / "b.y4m")
    assert [time for time, _ in decode(path)] == pytest.approx(np.arange(18) / 30)
    assert path.read_bytes() == on_time.read_bytes()


def test_an_unknown_kind_or_condition_is_named():
    with pytest.raises(ValueError, match="'nromal'"):
        simulate("nromal", 0)
    with pytest.raises(TypeError, match="fsp"):
        simulate("normal", 0, fsp=15)


def test_the_command_writes_a_capture(tmp_path):
    command = [sys.executable, "-m", "benchmarks.simulator", "dark", tmp_path, "--seed", "3"]
    video, imu = subprocess.check_output(command, text=True).splitlines()
    assert decode(video)[0][1].mean() < 20
    assert json.loads((tmp_path / imu).read_text()) == simulate("dark", 3).trace


@pytest.mark.parametrize("name", ["genuine", "forged"])
def test_the_sandbox_samples_are_small_and_carry_their_challenge(name):
    folder = make_samples.FOLDER / name
    trace = json.loads((folder / "imu.json").read_text())
    assert (folder / "video.webm").stat().st_size < 500_000
    assert trace["prompts"] == make_samples.samples()[name].trace["prompts"]
    with av.open(str(folder / "video.webm")) as video:
        assert video.streams.video[0].codec_context.name == "vp8"
        last = max(frame.time for frame in video.decode(video=0))
    assert last == pytest.approx(trace["duration_ms"] / 1000, abs=0.15)
