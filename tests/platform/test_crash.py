import sqlite3
from contextlib import closing

import pytest

from tests.platform.sample_session import SampleSession
from tests.support.waiting import wait_for


def scoring_jobs(server):
    """For each unfinished scoring job, whether a worker holds it."""
    with closing(sqlite3.connect(server.data_dir / "veraproof.sqlite3")) as database:
        rows = database.execute("SELECT lease FROM jobs_job WHERE queue = 'scoring'")
        return [lease is not None for (lease,) in rows]


@pytest.fixture
def being_scored(server):
    session = SampleSession(server.migrated().start())
    session.upload("genuine")
    wait_for(lambda: scoring_jobs(server) == [True], interval=0.005)
    return session


def test_after_kill_9_during_scoring_a_restart_gives_the_verdict_once(server, being_scored):
    server.kill()
    assert scoring_jobs(server) == [True], "the kill came too late to prove anything"

    server.start()
    session = being_scored.wait()

    assert (session["status"], session["verdict"]) == ("success", "pass")
    assert [attempt["outcome"] for attempt in session["attempts"]] == ["pass"]
    events = [entry["event"] for entry in session["timeline"]]
    assert len(events) == len(set(events)) > 3
    assert scoring_jobs(server) == []
    artifact = server.http.get(being_scored.read("/artifacts/optical_flow")["url"])
    assert artifact.status_code == 200


def test_sigterm_during_scoring_lets_it_finish(server, being_scored):
    assert server.stop() == 0

    assert scoring_jobs(server) == []
    assert "Traceback" not in server.output
