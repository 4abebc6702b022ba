"""From upload to verdict, through the real worker and the real scoring."""

import json

import pytest
from django.test import override_settings

from scoring.challenge import Challenge, Move, Prompt
from scoring.report import ENGINE_VERSION
from sessions_app.capture import challenges, sample_captures
from tests.sessions import videos
from tests.sessions.phone import RETURN_URL, Phone, sample_files

pytestmark = pytest.mark.usefixtures("worker")
VIDEO, TRACE = sample_files("genuine")


def test_the_genuine_sample_succeeds(phone, anonymous):
    status = phone.send_sample("genuine")

    assert status == {
        "state": "complete",
        "status": "success",
        "attempts_left": 2,
        "hint": None,
        "hint_code": None,
        "redirect_url": f"{RETURN_URL}?session_id={phone.session_id}&status=success",
    }
    results, session = phone.read("/results").json(), phone.read().json()
    assert (results["verdict"], results["is_sample"]) == ("pass", True)
    assert results["final_trust_score"] >= 70
    assert results["engine_version"] == ENGINE_VERSION
    assert {"motion", "tremor", "challenge"} <= {check["name"] for check in results["checks"]}
    assert all(session[name] == results[name] for name in results.keys() & session.keys())
    curves = anonymous.get(phone.read("/artifacts/optical_flow").json()["url"])
    assert curves["Content-Type"] == "application/json"
    assert json.loads(curves.getvalue())
    frame = anonymous.get(phone.read("/artifacts/best_frame").json()["url"])
    assert (frame["Content-Type"], frame.getvalue()[:2]) == ("image/jpeg", b"\xff\xd8")
    assert (results["subject"], results["tier_2_verdict"]) == ("face", "pass")
    assert phone.start().status_code == 409


def test_the_forged_sample_fails_at_once_and_the_phone_is_not_told_why(phone):
    status = phone.send_sample("forged")

    assert (status["status"], status["hint"], status["hint_code"]) == ("failed", None, None)
    results = phone.read("/results").json()
    assert results["verdict"] == "fail"
    assert results["final_trust_score"] < 40


def test_the_issued_prompts_count_and_the_trace_s_own_do_not(phone, monkeypatch):
    recorded = sample_captures.load("genuine").challenge
    opposite = {"left": "right", "right": "left", "up": "down", "down": "up", "center": "center"}
    prompts = tuple(Prompt(prompt.t, Move(opposite[prompt.move])) for prompt in recorded.prompts)
    monkeypatch.setattr(challenges, "issue", lambda: Challenge(prompts, recorded.duration_ms))

    phone.send(VIDEO, TRACE)

    assert phone.wait()["status"] != "success"
    assert phone.outcomes()[0][0] in ("fail", "inconclusive")


def test_a_trace_saved_as_utf16_with_crlf_scores_the_same(phone, outsider, lucky_challenge):
    clean = Phone(outsider.key_client("sandbox"), phone.clock)
    clean.send(VIDEO, TRACE)
    phone.send(VIDEO, TRACE.decode().replace("},", "},\r\n").encode("utf-16"))

    assert phone.wait()["status"] == clean.wait()["status"] == "success"
    results = phone.read("/results").json()
    assert results["checks"] == clean.read("/results").json()["checks"]
    assert results["is_sample"] is False


@pytest.mark.parametrize(
    ("video", "cause", "says"),
    [
        (lambda: VIDEO[: len(VIDEO) // 2], "video_cut_off", "cut off"),
        (lambda: b"not a video", "video_unreadable", "video"),
        (videos.audio_only, "video_missing_picture", "picture"),
        (lambda: videos.black(frames=70, rate=1), "video_too_large", "60"),
        (lambda: videos.black(frames=1, width=4000), "video_too_large", "3840"),
        (lambda: videos.black(frames=275), "too_dark", "dark"),
    ],
)
def test_a_bad_video_costs_one_attempt_and_names_its_cause(
    phone, lucky_challenge, video, cause, says
):
    assert phone.send(video(), TRACE).status_code == 202
    status = phone.wait()

    assert (status["state"], status["status"], status["attempts_left"]) == ("idle", "pending", 2)
    assert (status["hint_code"], status["redirect_url"]) == (cause, None)
    assert phone.outcomes() == [("inconclusive", cause)]
    assert says in phone.read().json()["attempts"][0]["reasoning"]
    assert phone.read("/results").status_code == 404


@pytest.mark.parametrize(
    ("setting", "value", "cause"),
    [
        ("SCORING_DEADLINE_SECONDS", 0.001, "decoder_timed_out"),
        ("SCORING_MEMORY_MB", 1, "decoder_crashed"),
    ],
)
def test_a_decoder_that_hangs_or_crashes_costs_only_that_attempt(phone, setting, value, cause):
    with override_settings(**{setting: value}):
        assert phone.send_sample("genuine")["hint_code"] == cause

    assert phone.send_sample("genuine")["status"] == "success"
    assert phone.outcomes() == [("inconclusive", cause), ("pass", None)]


def test_the_last_doubt_fails_the_session_without_calling_it_fraud(phone):
    for _ in range(3):
        phone.send(videos.audio_only(), TRACE)
        status = phone.wait()

    assert (status["status"], status["attempts_left"]) == ("failed", 0)
    results = phone.read("/results").json()
    assert (results["state"], results["verdict"]) == ("complete", "inconclusive")
    assert 40 <= results["tier_1_score"] == results["final_trust_score"] < 70
    assert (results["correlation_value"], results["checks"]) == (0, [])
    assert "picture" in results["reasoning"]


def test_an_abandoned_last_attempt_leaves_the_earlier_result(phone):
    phone.send(b"", TRACE)
    phone.start()
    phone.start()
    phone.act("abandon")

    results = phone.read("/results").json()
    assert (results["status"], results["reasoning"]) == ("failed", "The video is empty.")
