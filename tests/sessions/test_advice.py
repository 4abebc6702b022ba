"""The route that looks at frames during practice."""

import logging
import subprocess
import sys
import uuid
from contextlib import ExitStack
from tempfile import SpooledTemporaryFile
from urllib.parse import urlencode

import cv2
import pytest
from asgiref.sync import async_to_sync
from asgiref.testing import ApplicationCommunicator
from django.conf import settings as configured
from django.utils import timezone

from accounts.models import Tenant
from scoring.challenge import Move
from scoring.framing import Advice
from sessions_app.capture import consent
from sessions_app.capture.advice import allowance, frames
from tests.sessions.phone import Phone
from tests.sessions.test_link_writes import writes
from tests.support.server import CHECKOUT
from tests.support.views import view, wall


def send(phone, picture=None, body=None, media_type="application/octet-stream", **fields):
    picture = wall() if picture is None else picture
    query = {"consent": "true", "width": picture.shape[1], "height": picture.shape[0]} | fields
    given = {name: value for name, value in query.items() if value is not None}
    pixels = cv2.cvtColor(picture, cv2.COLOR_BGR2YUV_I420).tobytes() if body is None else body
    return phone.post(f"/advice?{urlencode(given)}", pixels, content_type=media_type)


def test_a_face_is_placed_and_a_wall_is_named(phone, with_and_without_networks):
    answer = send(phone, view()).json()

    assert answer["advice"] is None
    assert answer["face"] == pytest.approx({"x": 90, "y": 120}, abs=15)
    assert send(phone).json() == {"advice": "no_face", "face": None, "pose": None}


def test_the_pose_turns_as_the_phone_goes_round(phone, networks):
    home, left, up = (
        send(phone, view(move)).json()["pose"] for move in (Move.CENTER, Move.LEFT, Move.UP)
    )

    assert -20 < left["yaw"] - home["yaw"] < -6
    assert -20 < up["pitch"] - home["pitch"] < -6


@pytest.mark.parametrize(
    ("fields", "status", "cause"),
    [
        ({"consent": None}, 400, "without consent"),
        ({"consent": "false"}, 400, "without consent"),
        ({"width": None}, 400, "width: This field is required"),
        ({"width": "wide"}, 400, "width: A valid integer"),
        ({"width": 181}, 400, "width: Must be even"),
        ({"height": 62}, 400, "height: Ensure this value is greater than or equal to 64"),
        ({"height": 322}, 400, "height: Ensure this value is less than or equal to 320"),
        ({"width": 242, "height": 320}, 400, "at most 76800 pixels"),
        ({"body": bytes(64_799)}, 400, "is 64800 bytes, not 64799"),
        ({"body": bytes(64_801)}, 400, "is 64800 bytes, not 64801"),
        ({"media_type": "image/jpeg"}, 415, "raw I420 pixels"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(phone, fields, status, cause):
    answer = send(phone, **fields)

    assert answer.status_code == status
    assert cause in answer.json()["detail"]


@pytest.mark.parametrize("size", [(64, 64), (320, 64), (64, 320), (66, 70), (240, 320)])
def test_every_shape_within_the_limits_is_read(phone, size):
    assert send(phone, cv2.resize(view(), size)).status_code == 200


def test_only_an_open_session_about_a_face_gets_advice(phone, owner, clock):
    def refusal(whose):
        answer = send(whose)
        return answer.status_code, answer.json()["detail"]

    cancelled, scene = Phone(owner.client, clock), Phone(owner.client, clock, subject="scene")
    cancelled.post("/cancel")

    assert refusal(cancelled) == (409, "This session has ended.")
    assert refusal(scene) == (409, "Advice is only for sessions whose subject is a face.")
    clock.shift(15 * 60 + 1)
    assert refusal(phone) == (409, "This session has expired.")
    Tenant.objects.update(suspended_at=timezone.now())
    assert refusal(phone)[0] == 403


def test_the_consent_speaks_of_frames_exactly_where_they_are_sent(owner, clock, client, settings):
    def promises(phone):
        page = client.get(phone.path).text
        return consent.PRACTICE in page, '"advice_offered": true' in page, send(phone).status_code

    face, scene = Phone(owner.client, clock), Phone(owner.client, clock, subject="scene")

    assert promises(face) == (True, True, 200)
    assert promises(scene) == (False, False, 409)
    settings.PRACTICE_ADVICE = False
    assert promises(face) == (False, False, 409)


def test_each_link_has_a_rate_of_its_own(phone, production_phone, clock):
    assert [send(phone).status_code for _ in range(6)] == [200] * 5 + [429]
    assert send(production_phone).status_code == 200
    clock.shift(1)
    assert send(phone).status_code == 200


def test_a_link_that_has_had_its_frames_can_still_start(
    phone, production_phone, clock, monkeypatch
):
    monkeypatch.setattr(allowance, "FRAMES_FOR_EACH_LINK", 2)

    assert [send(phone).status_code for _ in range(3)] == [200, 200, 409]
    clock.shift(14 * 60)
    assert "its limit" in send(phone).json()["detail"]
    assert send(production_phone).status_code == 200
    assert phone.start().status_code == 201


def test_a_tenant_has_one_place_in_line_and_a_refusal_spends_nothing(
    phone, owner, outsider, clock, monkeypatch
):
    monkeypatch.setattr(allowance, "FRAMES_FOR_EACH_LINK", 1)

    with allowance.place_in_line(owner.tenant.pk):
        refused = send(phone)
        assert send(Phone(outsider.client, clock)).status_code == 200

    assert (refused.status_code, refused["Retry-After"]) == (429, "1")
    assert send(phone).status_code == 200


def test_a_full_line_refuses_at_once(phone):
    with ExitStack() as others:
        for _ in range(allowance.PLACES_IN_LINE):
            others.enter_context(allowance.place_in_line(uuid.uuid4()))
        assert send(phone).status_code == 429
    assert send(phone).status_code == 200


def test_a_frame_leaves_no_row_file_or_log_line(phone, caplog):
    files = set(configured.DATA_DIR.rglob("*"))

    with caplog.at_level(logging.INFO):
        caplog.clear()
        assert writes(lambda: send(phone, view())) == []

    assert set(configured.DATA_DIR.rglob("*")) == files
    assert caplog.records == []


@pytest.mark.parametrize("is_chunked", [False, True])
@pytest.mark.parametrize(("extra", "status"), [(0, 404), (1, 413), (300_000, 413)])
def test_no_body_is_spooled_to_disk(db, monkeypatch, is_chunked, extra, status):
    from veraproof.asgi import application

    spooled, size = [], frames.MAX_BYTES + extra
    monkeypatch.setattr(SpooledTemporaryFile, "rollover", spooled.append)
    framing = (
        (b"transfer-encoding", b"chunked") if is_chunked else (b"content-length", b"%d" % size)
    )
    scope = {"type": "http", "method": "POST", "path": "/verify/unknown/advice"}

    async def post():
        request = ApplicationCommunicator(
            application, scope | {"headers": [(b"host", b"localhost"), framing]}
        )
        await request.send_input({"type": "http.request", "body": bytes(size)})
        answer = await request.receive_output(60)
        await request.wait(60)
        return answer["status"]

    assert async_to_sync(post)() == status
    assert spooled == []


@pytest.mark.slow
def test_advice_loads_opencv_for_the_first_frame_and_never_a_decoder():
    script = """
import sys
from sessions_app.capture.advice import frames
loaded = lambda: print([name for name in ("av", "cv2") if name in sys.modules])
loaded(), frames.describe(bytes(64 * 96), 64), loaded()"""

    run = subprocess.run(
        [sys.executable, "-c", script], cwd=CHECKOUT, capture_output=True, text=True
    )

    assert run.stdout.splitlines() == ["[]", "['cv2']"], run.stderr


def test_the_page_has_words_for_all_advice(phone, client):
    page = client.get(phone.path).text

    assert [advice for advice in Advice if f'data-phrase="framing-{advice}"' not in page] == []
