import json
import time
from urllib.parse import urlsplit

import redis

from tests.scale.jobs import KIND, blocked_job, busy_workers, count
from tests.scale.partner import Partner, call, receive_until, start_attempt, upload_sample
from tests.support.receiver import Receiver
from tests.support.waiting import wait_for


def stored(stack):
    listing = stack.s3.client().list_objects_v2(Bucket=stack.s3.BUCKET)
    return [entry["Key"] for entry in listing.get("Contents", [])]


def test_processes_that_start_together_migrate_once(stack, database):
    applied = database.execute("SELECT app, name FROM django_migrations").fetchall()

    assert len(applied) == len(set(applied)) > 20
    wait_for(lambda: count(database, "jobs_worker") == 2)
    assert all("run `veraproof worker`" in web.output for web in stack.webs[:2])


def test_one_verification_passes_through_every_process(stack):
    first, second = stack.webs[:2]
    partner = Partner(first)
    with Receiver() as receiver:
        secret = partner.add_webhook(second, receiver.url)["secret"]
        session_id, link = partner.create_session(first)
        with partner.watch(first, session_id) as socket:
            files = upload_sample(second, link)
            ending = receive_until(socket, lambda message: '"complete"' in json.dumps(message))
        (delivery,) = receiver.wait()

    path = f"/sessions/{session_id}"
    assert session_id in json.dumps(ending)
    assert partner.api(first, "GET", path).json()["verdict"] == "pass"
    assert session_id in json.dumps(delivery.verified(secret))
    assert session_id in stored(stack)[0]
    assert not list(stack.folder.glob("*/media/**/*.*"))

    video = urlsplit(partner.api(second, "GET", f"{path}/artifacts/video").json()["url"]).path
    assert call(first, "GET", video).content == files["video"]
    part = call(first, "GET", video, headers={"Range": "bytes=100-199"})
    assert (part.status_code, part.content) == (206, files["video"][100:200])

    assert partner.api(first, "POST", f"{path}/redact").status_code == 200
    wait_for(lambda: not stored(stack))
    for process in (*stack.webs, *stack.workers):
        assert link.rsplit("/", 1)[1] not in process.output
        assert partner.token not in process.output


def test_a_rate_limit_counts_the_requests_to_every_process(stack):
    partner = Partner(stack.webs[0])

    statuses = [partner.api(web, "GET", "/branding").status_code for web in stack.webs[:2] * 4]

    assert statuses == [200] * 5 + [429] * 3


def test_requests_and_notices_reuse_their_redis_connections(stack):
    web, partner = stack.webs[0], Partner(stack.webs[0])
    with redis.Redis.from_url(stack.redis.url) as client:
        before = client.info()["total_connections_received"]
        for _ in range(10):
            start_attempt(web, partner.create_session(web)[1])

        assert client.info()["total_connections_received"] - before < 10


def test_a_periodic_job_runs_once_although_every_worker_sweeps(stack, database):
    row = f"jobs_job WHERE kind = '{KIND}' AND is_periodic"
    wait_for(lambda: count(database, f"{row} AND due_at > now()"))
    database.execute(
        "CREATE TABLE claims (worker text);"
        "CREATE FUNCTION note_claim() RETURNS trigger LANGUAGE plpgsql AS "
        "$$ BEGIN INSERT INTO claims VALUES (NEW.worker); RETURN NEW; END $$;"
        "CREATE TRIGGER note_claim AFTER UPDATE ON jobs_job FOR EACH ROW "
        f"WHEN (NEW.kind = '{KIND}' AND NEW.is_periodic AND NEW.tries > OLD.tries) "
        "EXECUTE FUNCTION note_claim()"
    )

    database.execute(f"UPDATE jobs_job SET due_at = now() WHERE id = (SELECT id FROM {row})")
    wait_for(lambda: count(database, f"{row} AND due_at > now()"))
    time.sleep(1.5)  # One more sweep by each.

    assert count(database, "claims") == 1


def test_a_busy_worker_leaves_messages_for_others(stack, database):
    with redis.Redis.from_url(stack.redis.url) as client:
        with blocked_job(stack, database, messages=6):
            wait_for(lambda: busy_workers(database) == 2)
            time.sleep(0.3)  # In which a worker that hoards would take the rest.

            assert client.llen("scoring") == 4
        wait_for(lambda: client.llen("scoring") == 0)


def test_receivers_that_hang_hold_no_database_connection(stack):
    """Twelve at once, while the two workers' pools have ten connections between them."""
    web, partner = stack.webs[0], Partner(stack.webs[0])
    with Receiver() as receiver:
        receiver.open.clear()
        for number in range(12):
            partner.add_webhook(web, f"{receiver.url}/{number}")
        session_id, _ = partner.create_session(web)
        with stack.postgres.connect() as database:
            assert partner.api(web, "POST", f"/sessions/{session_id}/cancel").status_code == 200

            receiver.wait(12)

            logged = "webhooks_deliverylog WHERE url LIKE %s"
            assert count(database, logged, f"{receiver.url}/%") == 0, "some waited for a timeout"
