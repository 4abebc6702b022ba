import json
import shutil

import pytest

from benchmarks.make_samples import FOLDER
from benchmarks.scoring.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    # The command sets this variable; naming it here has it restored afterwards.
    monkeypatch.setenv("VERAPROOF_MODEL_DIR", str(tmp_path / "models"))

    def benchmark(*flags):
        folder = str(tmp_path / "mine")
        code = main(["--folder", folder, "--textbook", "0", "--jobs", "1", *flags])
        return code, " ".join(" ".join(capsys.readouterr()).split())

    return benchmark


def test_a_folder_is_scored_and_only_reuse_meets_the_history(run, tmp_path):
    mine = tmp_path / "mine"
    first = shutil.copytree(FOLDER / "genuine", mine / "Genuine" / "Normal" / "first")
    (first / "video.webm").rename(first / "VIDEO.WEBM")
    (first / "imu.json").rename(first / "IMU.json")
    shutil.copytree(FOLDER / "forged", mine / "attack" / "mimic" / "a")
    shutil.copytree(FOLDER / "genuine", mine / "attack" / "reuse" / "a")
    shutil.copytree(FOLDER / "genuine", mine / "attack" / "Perfect copy" / "a")
    broken = shutil.copytree(FOLDER / "genuine", mine / "Genuine" / "Normal" / "broken")
    (broken / "video.webm").write_text("not a video")
    (mine / "Genuine" / "Normal" / "empty").mkdir()
    (mine / "__MACOSX").mkdir()

    code, printed = run("--json", str(tmp_path / "out.json"))

    record = json.loads((tmp_path / "out.json").read_text())
    assert {(each["kind"], each["name"]): each["verdict"] for each in record["captures"]} == {
        ("normal", "first"): "pass",
        ("normal", "broken"): None,
        ("normal", "empty"): None,
        ("mimic", "a"): "fail",
        ("reuse", "a"): "fail",
        ("perfect_copy", "a"): "pass",
    }
    assert code == 1
    assert "without the networks 1/3 33.3% (6.1-79.2) MISSED" in printed
    assert "Genuine not passed: at most 3% 0/1 0.0% (0.0-79.3) met" in printed
    assert "left out of the rates: 2 genuine/normal/broken: " in printed
    assert "genuine/normal/empty: Expected one video.* and found 0." in printed


@pytest.mark.parametrize(
    ("path", "flags", "message"),
    [
        ("other/x", [], "is not a folder"),
        ("mine/notes.txt", [], "holds no captures"),
        ("mine/real/normal/a/imu.json", [], "real is not a label"),
        ("mine/genuine/a/imu.json", [], "is not deep enough"),
        ("mine/genuine/normal/a/imu.json", ["--kinds", "dim"], "Unknown kind 'dim'"),
        ("mine/genuine/normal/a/imu.json", ["--networks"], "veraproof models install"),
    ],
)
def test_a_mistake_is_named(run, tmp_path, path, flags, message):
    (tmp_path / path).parent.mkdir(parents=True)
    (tmp_path / path).touch()
    code, printed = run(*flags)
    assert code == 2
    assert message in printed


@pytest.mark.parametrize(
    ("about", "message"),
    [
        ("{", "Cannot read"),
        ("[]", "must be an object"),
        ('{"device": 8}', "must be an object"),
        ('{"duration_ms": "7 s"}', "whole number"),
    ],
)
def test_a_bad_description_is_named(run, tmp_path, about, message):
    path = tmp_path / "mine/genuine/normal/a/capture.json"
    path.parent.mkdir(parents=True)
    path.write_text(about)
    code, printed = run()
    assert code == 2
    assert message in printed
    assert str(path) in printed


def test_error_rates_by_device(run, tmp_path):
    def add(place, sample, **about):
        folder = tmp_path / "mine" / place
        shutil.copytree(FOLDER / sample, folder)
        (folder / "Capture.json").write_text(json.dumps(about))
        return folder

    add("genuine/office/a", "genuine", device="Pixel 8")
    # The server asked for a far longer recording than this one.
    add("attack/print/a", "genuine", device=" pixel\x1b 8", duration_ms=20_000)
    (add("genuine/office/b", "genuine") / "video.webm").write_text("not a video")

    _, printed = run()

    assert "Pixel 8 0/1 0.0% (0.0-79.3) 0 0/1 0.0% (0.0-79.3) 0 unknown - 0 - 1" in printed
