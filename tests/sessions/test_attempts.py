from uuid import uuid4

import pytest

from tests.sessions.phone import TRACE, VIDEO, Phone, hashes


def test_each_attempt_gets_a_challenge_of_its_own(phone):
    challenges = [phone.start().json() for _ in range(3)]

    assert set(challenges[0]) == {"attempt_id", "camera", "prompts", "duration_ms"}
    assert len({str(challenge["prompts"]) for challenge in challenges}) == 3
    for challenge in challenges:
        assert challenge["prompts"][-1]["t"] < challenge["duration_ms"] <= 10_000


def test_the_partner_chooses_the_camera(clock, owner):
    assert Phone(owner.client, clock).start().json()["camera"] == "user"
    rear = Phone(owner.client, clock, subject="scene")
    assert rear.read().json()["subject"] == "scene"
    assert rear.start().json()["camera"] == "environment"


@pytest.mark.parametrize("body", [{}, {"consent": False}, {"consent": "false"}, {"consent": 1}])
def test_nothing_starts_without_consent(phone, body):
    response = phone.post("/attempts", body)
    assert response.status_code == 400
    assert response.json()["errors"][0]["field"] == "consent"
    assert phone.status()["attempts_left"] == 3


@pytest.mark.parametrize(
    ("user_agent", "platform"),
    [
        ("Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) Safari/604.1", "ios"),
        ("Mozilla/5.0 (Linux; Android 10; K) Chrome/126.0 Mobile Safari/537.36", "android"),
        ("curl/8.5", "other"),
    ],
)
def test_an_attempt_records_its_platform_and_consent(phone, user_agent, platform):
    phone.start(headers={"User-Agent": user_agent})
    session = phone.read().json()
    assert session["attempts"][0]["platform"] == platform
    assert session["attempts"][0]["consented_at"] == session["created_at"]


def test_a_new_attempt_abandons_the_open_one(phone):
    phone.record()
    first = phone.attempt
    phone.start()
    phone.attempt = first

    assert phone.upload().status_code == 409
    assert phone.act("phase", {"state": "pan"}).status_code == 204
    assert phone.status()["state"] == "baseline"
    assert phone.outcomes() == [("abandoned", "restarted"), ("open", None)]


def test_a_fourth_start_is_refused_and_spares_the_third(phone):
    assert [phone.start().status_code for _ in range(4)] == [201, 201, 201, 409]
    phone.follow_challenge()
    assert phone.seal().status_code == 204
    assert phone.upload().status_code == 202


def test_nothing_starts_or_is_abandoned_while_a_capture_is_scored(phone):
    phone.send()
    assert phone.start().status_code == 409
    assert phone.act("abandon").status_code == 409
    assert phone.act("phase", {"state": "return"}).status_code == 204
    assert (phone.status()["state"], phone.status()["attempts_left"]) == ("analyzing", 2)


def test_every_change_is_on_the_timeline(phone):
    phone.start()
    for state in ("pan", "pan", "return"):
        assert phone.act("phase", {"state": state}).status_code == 204
    assert phone.act("phase", {"state": "complete"}).status_code == 400
    phone.follow_challenge()
    phone.seal()
    phone.upload()

    assert [(row["event"], row["state"]) for row in phone.read().json()["timeline"]] == [
        ("created", "idle"),
        ("attempt_started", "baseline"),
        ("phase_changed", "pan"),
        ("phase_changed", "return"),
        ("sealed", "return"),
        ("capture_accepted", "analyzing"),
    ]


@pytest.mark.parametrize(("seconds", "code"), [(-0.01, 409), (0, 204), (4.99, 204), (5.01, 409)])
def test_the_seal_has_a_window(phone, seconds, code):
    phone.start()
    phone.clock.shift(phone.attempt["duration_ms"] / 1000 + seconds)
    assert phone.seal().status_code == code


def test_an_early_seal_costs_nothing(phone):
    phone.start()
    assert "Too early" in phone.seal().json()["detail"]
    phone.follow_challenge()
    assert phone.seal().status_code == 204


def test_an_attempt_that_is_never_sealed_lapses(phone):
    phone.start()
    phone.clock.shift(16)

    assert (phone.status()["state"], phone.status()["hint_code"]) == ("idle", "not_sealed")
    assert "in time" in phone.seal().json()["detail"]


def test_a_seal_may_be_repeated_late_and_in_capitals_but_not_changed(phone):
    phone.record()
    phone.clock.shift(600)
    capitals = {name: f" {digest.upper()}" for name, digest in hashes(VIDEO, TRACE).items()}

    assert phone.act("seal", capitals).status_code == 204
    assert phone.seal(video=b"another").status_code == 409
    assert phone.upload().status_code == 202


@pytest.mark.parametrize("digest", ["", "ab", "g" * 64, "a" * 65, None, ["a" * 64]])
def test_a_seal_needs_two_hashes(phone, digest):
    phone.start()
    response = phone.act("seal", {"video_sha256": "a" * 64, "imu_sha256": digest})
    assert [error["field"] for error in response.json()["errors"]] == ["imu_sha256"]


def test_abandoning_offers_the_next_attempt(phone):
    phone.start()
    assert [phone.act("abandon").status_code for _ in range(2)] == [204, 204]
    status = phone.status()
    assert (status["state"], status["attempts_left"]) == ("idle", 2)
    assert "interrupted" in status["hint"]

    phone.start()
    assert phone.status()["hint"] is None


def test_three_abandoned_attempts_are_no_fraud_and_have_no_results(phone):
    for _ in range(3):
        phone.start()
        phone.act("abandon")

    session = phone.read().json()
    assert (session["state"], session["status"]) == ("complete", "failed")
    assert (session["verdict"], session["final_trust_score"]) == ("inconclusive", None)
    assert phone.read("/results").status_code == 404
    assert phone.start().status_code == 409


@pytest.mark.parametrize("action", ["phase", "seal", "abandon"])
def test_a_link_reaches_only_its_own_attempts(phone, production_phone, action):
    body = {"state": "pan", **hashes(VIDEO, TRACE)}
    for attempt in (production_phone.start().json(), {"attempt_id": uuid4()}):
        phone.attempt = attempt
        assert phone.act(action, body).status_code == 404
        assert phone.upload().status_code == 404


def test_starting_again_after_losing_the_last_sealed_capture_ends_the_session(phone):
    for _ in range(3):
        phone.record()

    assert phone.start().status_code == 409
    assert (phone.status()["state"], phone.read().json()["verdict"]) == ("complete", "inconclusive")
