from datetime import timedelta

import pytest
from django.db import DatabaseError, connection
from django.utils import timezone
from django_scopes import scopes_disabled

from adminpanel.health.recorder import Recorder, recorder
from adminpanel.health.report import prune
from adminpanel.models import HealthMinute
from core.jobs.models import Job
from tests.analytics.history import add_sessions
from tests.support.cast import PASSWORD


@pytest.fixture(autouse=True)
def _nothing_recorded(db):
    recorder.flush()
    HealthMinute.objects.all().delete()


def database_down():
    def refuse(execute, sql, *rest):
        if "SAVEPOINT" in sql:
            return execute(sql, *rest)
        raise DatabaseError("The database is away.")

    return connection.execute_wrapper(refuse)


def test_requests_and_server_errors_are_counted_in_memory(master, owner, anonymous):
    owner.client.get("/api/v1/sessions")
    anonymous.get("/api/v1/sessions")
    anonymous.get("/nowhere")
    anonymous.get("/health")
    owner.client.raise_request_exception = False
    with database_down():
        assert owner.client.get("/api/v1/sessions").status_code == 500
    assert not HealthMinute.objects.exists()

    health = master.read("system-health")

    assert (health["request_count"], health["error_rate"], health["api_status"]) == (4, 25, "down")
    assert health["last_incident"] == "2028-03-01T12:00:00.000Z"
    assert health["average_response_time_ms"] > 0


@pytest.mark.parametrize(
    ("errors", "status"), [(9, "healthy"), (10, "degraded"), (49, "degraded"), (50, "down")]
)
def test_processes_add_up_to_one_status(master, time_machine, errors, status):
    processes = Recorder(), Recorder()
    for number in range(1000):
        processes[number % 2].count(10 + 20 * (number % 2), is_error=number < errors)
    for process in processes:
        process.flush()

    health = master.read("system-health")
    assert (health["api_status"], health["average_response_time_ms"]) == (status, 20)
    time_machine.shift(timedelta(minutes=16))
    assert master.read("system-health")["api_status"] == "healthy"


def test_missing_minutes_are_downtime(master, time_machine):
    assert master.read("system-health")["last_incident"] is None
    for minutes in (1, 1, 4, 1, 1, 1):
        time_machine.shift(timedelta(minutes=minutes))
        recorder.flush()

    health = master.read("system-health")
    assert (health["uptime_percentage"], health["last_incident"]) == (
        70,
        "2028-03-01T12:05:00.000Z",
    )


def test_a_failed_flush_keeps_its_counts_but_is_no_heartbeat(master, time_machine):
    recorder.flush()
    time_machine.shift(60)
    recorder.count(5, is_error=False)
    with database_down(), pytest.raises(DatabaseError):
        recorder.flush()
    time_machine.shift(60)

    health = master.read("system-health")
    assert (health["request_count"], health["uptime_percentage"]) == (1, 66.66)


def test_pruning_does_not_hide_a_long_outage(master, time_machine):
    for _ in range(3):
        recorder.flush()
        time_machine.shift(60)
    time_machine.shift(timedelta(days=100))
    prune()

    assert HealthMinute.objects.count() == 1
    assert master.read("system-health")["uptime_percentage"] == 0


def test_queue_depth_and_scoring_time(master, owner):
    assert master.read("system-health")["average_scoring_time_ms"] is None
    now = timezone.now()
    for fields in ({}, {}, {"is_periodic": True}, {"set_aside_at": now}):
        Job.objects.create(kind="any", queue="scoring", **fields)
    [session] = add_sessions(owner.tenant)
    same = {"prompts": [], "duration_ms": 1, "consented_at": now, "started_at": now}
    with scopes_disabled():
        for seconds in (1, 2):
            times = {"uploaded_at": now - timedelta(seconds=seconds), "ended_at": now}
            attempt = session.attempts.create(number=seconds, **same, **times)
            session.timeline.create(event="attempt_ended", attempt=attempt)

    health = master.read("system-health")
    assert (health["queue_depth"], health["queue_depths"]["scoring"]) == (2, 2)
    assert (health["jobs_set_aside"], health["average_scoring_time_ms"]) == (1, 1500)


def test_a_real_server_keeps_its_counts_across_a_restart(server):
    login = {"email": "master@example.net", "password": PASSWORD}
    server.run("createsuperuser", "--email", login["email"], DJANGO_SUPERUSER_PASSWORD=PASSWORD)
    token = server.start().post("/api/v1/auth/login", json=login).json()["access_token"]
    server.stop()

    bearer = {"Authorization": f"Bearer {token}"}
    health = server.start().get("/api/v1/admin/system-health", headers=bearer).json()
    assert (health["request_count"], health["api_status"]) == (1, "healthy")
