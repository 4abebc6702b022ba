import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from scoring import score
from scoring.errors import CaptureError
from scoring.isolation import score_isolated


@pytest.fixture
def veraproof_score(tmp_path):
    def run(*arguments):
        command = [Path(sys.executable).with_name("veraproof"), "score", *arguments]
        env = os.environ | {"VERAPROOF_DATA_DIR": str(tmp_path / "data")}
        return subprocess.run(command, capture_output=True, text=True, env=env, cwd=tmp_path)

    return run


def test_a_pass_exits_0_with_the_librarys_report_and_needs_no_data_folder(
    veraproof_score, genuine, tmp_path
):
    run = veraproof_score(*genuine, "--json")
    assert run.returncode == 0
    assert json.loads(run.stdout) == score(*genuine).to_dict()
    assert not list(tmp_path.iterdir())


def test_a_forgery_exits_1_and_says_why(veraproof_score, forged):
    run = veraproof_score(*forged)
    assert run.returncode == 1
    assert run.stdout.startswith("FAIL")
    assert "not with the hand" in run.stdout


def test_an_inconclusive_capture_exits_3(veraproof_score, rendered):
    assert veraproof_score(*rendered("dark")).returncode == 3


def test_unreadable_input_exits_2_with_one_line(veraproof_score, genuine):
    run = veraproof_score(genuine[1], genuine[1])
    assert (run.returncode, run.stdout) == (2, "")
    assert run.stderr == "The video cannot be read: it is not a WebM or MP4 file.\n"


def test_a_video_alone_gets_the_pictures_checks_and_never_passes(veraproof_score, genuine):
    run = veraproof_score(genuine[0], "--json")
    report = json.loads(run.stdout)
    outcomes = {check["name"]: check["outcome"] for check in report["checks"]}
    assert (run.returncode, report["verdict"]) == (3, "inconclusive")
    assert report["reasoning"] == "The capture came without a motion trace."
    assert [outcomes[name] for name in ("light", "continuity", "motion")] == [
        "pass",
        "pass",
        "skipped",
    ]


def test_a_plot_needs_a_trace(veraproof_score, genuine):
    run = veraproof_score(genuine[0], "--plot", "curves.svg")
    assert (run.returncode, "needs IMU" in run.stderr) == (2, True)


def test_swapped_files_are_named(veraproof_score, genuine):
    assert "swapped" in veraproof_score(genuine[1], genuine[0]).stderr


@pytest.mark.slow
def test_a_trace_saved_on_windows_scores_the_same(genuine, tmp_path):
    text = json.dumps(json.loads(genuine[1].read_text()), indent=2).replace("\n", "\r\n")
    (tmp_path / "imu.json").write_bytes(text.encode("utf-16"))
    assert score_isolated(genuine[0], tmp_path / "imu.json") == score(*genuine)


def test_a_child_that_hangs_is_stopped(genuine, tmp_path):
    os.mkfifo(tmp_path / "never written")
    with pytest.raises(CaptureError) as raised:
        score_isolated(genuine[0], tmp_path / "never written", deadline_seconds=1)
    assert raised.value.code == "decoder_timed_out"


def test_a_child_that_runs_out_of_memory_is_reported(genuine):
    with pytest.raises(CaptureError) as raised:
        score_isolated(*genuine, memory_mb=20)
    assert raised.value.code == "decoder_crashed"
