import json
from datetime import timedelta

import pytest
from django.core.management import CommandError
from django.utils import timezone

from benchmarks.scoring.folder import read_folder
from scoring.read.trace import parse_prompts
from tests.captures.trial import approved, captured, places, review
from tests.review.past import add_rule, below, check
from tests.sessions.phone import TRACE, VIDEO, sample_files


def test_only_a_reviewers_latest_decision_labels(owner, outsider, clock, export, root):
    genuine = approved(owner, clock)
    attack = review(owner, captured(owner.client, clock, "pass"), "declined")
    review(owner, captured(owner.client, clock, "fail"), "approved", "review")
    captured(owner.client, clock, "inconclusive")
    captured(owner.client, clock, "pass")
    add_rule(owner, below(100), "declined")
    captured(owner.client, clock, "pass")
    sample = captured(owner.key_client(), clock, "fail", files=sample_files("genuine"))
    review(owner, sample, "approved")
    approved(outsider, clock)

    said = export()

    assert places(root) == [
        f"attack/face/{attack.session_id}-1",
        f"genuine/face/{genuine.session_id}-1",
    ]
    assert "1 genuine, 1 attack" in said
    assert "Left out 2: not decided yet" in said
    assert "Left out 2: decided by the verdict or a rule" in said
    assert "Left out 1: a sandbox sample" in said
    assert "only for the captures that reach your reviewers" in said


def test_earlier_attempts_and_replays_stand_apart(owner, clock, export, root):
    twice = captured(owner.client, clock, "inconclusive", "fail", kind="Dim room")
    replay = captured(owner.client, clock, "fail", checks=[check("reuse", "fail")])
    review(owner, twice, "approved")
    review(owner, replay, "review", "declined")

    export()

    assert places(root) == [
        f"attack/reuse/{replay.session_id}-1",
        f"genuine/dim_room/{twice.session_id}-2",
        f"genuine/dim_room_retried/{twice.session_id}-1",
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_benchmark_meets_what_the_server_asked_for(owner, clock, export, root, encoding):
    claims = {"camera": "environment", "prompts": [{"t": 1, "move": "up"}], "screen_angle": 90}
    trace = (json.dumps(json.loads(TRACE) | claims) + "\x1a").encode(encoding)
    phone = approved(owner, clock, files=(VIDEO, trace))

    export()

    (case,) = read_folder(root)
    video, imu = case.files()
    expected = case.expected()
    assert (video.name, video.read_bytes()) == ("video.webm", VIDEO)
    assert (expected.camera, expected.duration_ms) == ("user", phone.attempt["duration_ms"])
    assert expected.prompts == parse_prompts(phone.attempt["prompts"])
    assert json.loads(imu.read_text())["screen_angle"] == 90


@pytest.mark.parametrize(
    ("metadata", "flags", "kind", "device"),
    [
        ({}, [], "face", "iOS"),
        ({"Device": " iPhone  15 ", "kind": "../../Print"}, [], "print", "iPhone 15"),
        ({"device": {"id": 7}, "kind": "__/."}, [], "face", "iOS"),
        ({"kind": "顔" * 400}, [], "顔" * 40, "iOS"),
        ({"m": 3310, "r": "Büro"}, ["--device-key", "M ", "--kind-key", "r"], "büro", "3310"),
    ],
)
def test_metadata_names_kind_and_device(owner, clock, export, root, metadata, flags, kind, device):
    approved(owner, clock, name="Private", **metadata)
    export(*flags)
    (case,) = read_folder(root)
    assert (case.kind, case.device) == (kind, device)
    assert "Private" not in (case.folder / "capture.json").read_text()


def test_environment_and_day_narrow_it(owner, clock, export, root):
    approved(owner, clock)
    sandbox = review(owner, captured(owner.key_client(), clock, "fail"), "approved")

    export("--environment", " Sandbox", "--since", f"{timezone.now() - timedelta(days=1):%F}")
    assert places(root) == [f"genuine/face/{sandbox.session_id}-1"]
    with pytest.raises(CommandError, match="No capture here has a reviewer's decision"):
        export("--since", f"{timezone.now() + timedelta(days=1):%F}")
