import logging
import uuid

import pytest

from core import request_id
from core.jobs.registry import JobKind, kinds
from core.jobs.services import enqueue
from tests.support.waiting import wait_for
from veraproof.celery import app

DASHBOARD = "https://dashboard.example.com"
PATHS = ["/health", "/api/v1/sessions", "/missing", "/static/css/base.css"]


@pytest.mark.parametrize("path", PATHS)
def test_every_answer_has_an_id_and_the_security_headers(anonymous, settings, path):
    settings.PUBLIC_URL = "https://verify.example.com"

    response = anonymous.get(path, headers={"X-Request-ID": "trace-1"})

    assert response["X-Request-ID"] == "trace-1"
    assert response["Strict-Transport-Security"] == "max-age=31536000"
    assert response["X-Content-Type-Options"] == "nosniff"
    assert response["X-Frame-Options"] == "DENY"
    assert "default-src 'self'" in response["Content-Security-Policy"]
    assert "unsafe" not in response["Content-Security-Policy"]


def test_a_server_with_no_https_address_does_not_insist_on_https(anonymous):
    assert "Strict-Transport-Security" not in anonymous.get("/health")


@pytest.mark.parametrize("offered", ["", "two words", "x" * 129, "é", "a] ERROR [b"])
def test_an_unusable_id_is_replaced(anonymous, offered):
    answered = anonymous.get("/health", headers={"X-Request-ID": offered})["X-Request-ID"]

    assert uuid.UUID(answered).version == 4


@pytest.fixture
def empty_broker():
    """Earlier tests leave messages for rolled-back jobs, whose ids SQLite gives out again."""
    with app.connection_for_write() as broker:
        broker.default_channel.queue_purge("default")


def test_a_job_logs_under_the_id_of_the_request_that_started_it(empty_broker, worker, monkeypatch):
    formatter = next(h.formatter for h in logging.root.handlers if h.name == "stderr")
    lines = []
    kind = JobKind("logs", lambda: lines.append(formatter.format(logging.makeLogRecord({}))))
    monkeypatch.setitem(kinds, kind.name, kind)

    with request_id.using("trace-2"):
        enqueue(kind)

    wait_for(lambda: lines)
    assert "[trace-2]" in lines[0]


def test_no_other_origin_may_read_answers_by_default(anonymous):
    response = anonymous.get("/api/v1/sessions", headers={"Origin": DASHBOARD})

    assert "Access-Control-Allow-Origin" not in response


def test_a_listed_origin_may_use_the_api_and_nothing_else(anonymous, settings):
    settings.CORS_ALLOWED_ORIGINS = [DASHBOARD]
    origin = {"Origin": DASHBOARD}

    asked = anonymous.options(
        "/api/v1/sessions", headers={**origin, "Access-Control-Request-Method": "POST"}
    )
    refusal = anonymous.get("/api/v1/sessions", headers=origin)

    assert "Idempotency-Key" in asked["Access-Control-Allow-Headers"]
    assert refusal["Access-Control-Allow-Origin"] == DASHBOARD
    assert "X-RateLimit-Remaining" in refusal["Access-Control-Expose-Headers"]
    assert "Access-Control-Allow-Origin" not in anonymous.get("/health", headers=origin)
    stranger = anonymous.get("/api/v1/sessions", headers={"Origin": "https://example.org"})
    assert "Access-Control-Allow-Origin" not in stranger
