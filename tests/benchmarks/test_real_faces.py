"""Which captures a set holds, and what the benchmark says of real faces."""

import json
import shutil
from pathlib import Path
from types import SimpleNamespace

import pytest

from benchmarks.make_samples import FOLDER
from benchmarks.scoring import real
from benchmarks.scoring.accuracy import Result
from benchmarks.scoring.cache import COUNTS, Cache, planned
from benchmarks.scoring.case import Case
from benchmarks.scoring.cli import main
from benchmarks.scoring.targets import accuracy_targets
from benchmarks.simulator import KINDS
from benchmarks.simulator.worn import study
from scoring.report import Verdict

EVERY_LABEL = {"genuine": 12, "attack": 12, "unusable": 12}
NOTHING_DRAWN = ["--counts", "genuine=0", "Attack=0", "unusable=0"]


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(study, "FOLDER", tmp_path / "studies")

    def benchmark(*flags):
        usual = ["--only", "accuracy", "--textbook", "0", "--jobs", "1", "--cache", tmp_path]
        code = main([str(flag) for flag in (*usual, *flags)])
        return code, " ".join(" ".join(capsys.readouterr()).split())

    return benchmark


@pytest.fixture
def two_people(shared, networks, tmp_path):
    folder = tmp_path / "clips"
    folder.mkdir()
    for name in ("grid-bbaf2n.webm", "grid-brbk7n.webm"):
        (folder / name).symlink_to(shared / "faces" / "videos" / name)
    return folder


@pytest.mark.parametrize(("kind", "count"), [("normal", 10), ("bus", 10), ("ios", 0)])
def test_half_of_the_android_captures_are_stabilised(kind, count):
    assert sum(planned(kind, seed).conditions.stabilisation > 0 for seed in range(20)) == count


def test_real_captures_have_their_own_seeds_and_a_fade_has_two_people(tmp_path):
    people = [[tmp_path / f"{name}{n}" for n in range(2)] for name in "abc"]
    for clip in (clip for person in people for clip in person):
        clip.write_text(clip.name)
    faces, cache = real.RealFaces(people=people), Cache(tmp_path)
    tune, report = (faces.cases(cache, name, KINDS, EVERY_LABEL) for name in COUNTS)
    drawn = [case for name in COUNTS for case in cache.cases(name, ["normal"], 1000)]
    seeds = [{case.name.partition("-")[0] for case in cases} for cases in (tune, report, drawn)]
    assert len(set.union(*seeds)) == sum(map(len, seeds))

    def clips_of(kind):
        return [case.clips for case in report if case.kind == kind]

    assert all(first.name[0] != second.name[0] for first, second in clips_of("fade"))
    assert len(set(clips_of("normal"))) == 6
    assert clips_of("mimic") == clips_of("normal")


def test_nobody_is_in_both_sets(two_people, run):
    tune, report = (real.real_faces(two_people, name, 1) for name in COUNTS)
    assert [[clip.stem for clip in each.clips] for each in (report, tune)] == [
        ["grid-bbaf2n"],
        ["grid-brbk7n"],
    ]
    assert "fades and splices" in tune.left_out[0]


@pytest.mark.parametrize(
    ("label", "kind", "verdict", "missed"),
    [
        ("genuine", "bus", Verdict.PASS, []),
        ("genuine", "bus", Verdict.INCONCLUSIVE, ["Real"]),
        ("genuine", "bus", Verdict.FAIL, ["No honest", "Real"]),
        ("unusable", "wrist", Verdict.INCONCLUSIVE, []),
        ("unusable", "wrist", Verdict.FAIL, ["No honest"]),
        ("attack", "fade", Verdict.INCONCLUSIVE, []),
        ("attack", "fade", Verdict.PASS, ["No attack"]),
    ],
)
def test_each_target_can_be_met_and_missed(label, kind, verdict, missed):
    case = Case(label, kind, "0", Path(), clips=(Path("clip"),))
    targets = accuracy_targets([Result(case, SimpleNamespace(verdict=verdict))], networks=True)
    names = [target.name for target in targets if target.met is False]
    assert len(names) == len(missed)
    assert all(map(str.startswith, names, missed))


def test_without_networks_clips_are_scored_as_they_are_and_the_rest_is_named(
    run, no_networks, tmp_path
):
    clips = shutil.copytree(FOLDER / "genuine", tmp_path / "clips")
    _, printed = run("--clips", clips, *NOTHING_DRAWN)
    assert "Scored on the Haar fallback" in printed
    assert "Left out: simulated captures of real faces, which need face_detection" in printed
    assert " light 1 0 0 0 " in printed
    assert "Left out: real faces." in run(*NOTHING_DRAWN)[1]


def test_a_folder_without_videos_is_refused(run, tmp_path):
    code, printed = run("--clips", tmp_path)
    assert code == 2
    assert "is not a folder with videos" in printed


@pytest.mark.slow
def test_a_real_face_is_rendered_scored_and_reported(run, two_people, tmp_path):
    flags = ["--clips", two_people, "--kinds", "ios", "--json", tmp_path / "out.json"]
    _, printed = run(*flags, *NOTHING_DRAWN, "real-genuine=1")
    record = json.loads((tmp_path / "out.json").read_text())
    assert [each["clips"] for each in record["captures"]] == [["grid-bbaf2n.webm"]]
    assert [each["name"] for each in record["unaltered"]] == ["grid-bbaf2n"]
    assert "Genuine, real faces" in printed
    assert "Scored with the networks." in printed
    assert "Haar fallback" in run(*flags, *NOTHING_DRAWN, "real-genuine=1", "--no-networks")[1]
