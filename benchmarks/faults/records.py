"""Reads what the server kept, straight from its database and bucket."""

import hashlib
from typing import Any

from benchmarks.faults.evidence import Capture, Event, Evidence
from benchmarks.stack.product import Stack

_CAPTURES = """
    SELECT id::text, session_id::text,
        (SELECT count(*) FROM sessions_app_timelineentry
         WHERE attempt_id = attempt.id AND event = 'attempt_ended'),
        outcome, cause, coalesce(jsonb_array_length(report -> 'checks'), 0),
        video_key, video_sha256, imu_key, imu_sha256
    FROM sessions_app_attempt attempt WHERE uploaded_at IS NOT NULL
"""
_EVENTS = """
    SELECT 'msg_' || replace(id::text, '-', ''), session_id::text,
        ARRAY(SELECT status::text FROM webhooks_delivery WHERE event_id = event.id),
        (SELECT count(*) FROM webhooks_deliverylog log
         JOIN webhooks_delivery delivery ON delivery.id = log.delivery_id
         WHERE delivery.event_id = event.id AND log.error_message <> '')
    FROM webhooks_webhookevent event
"""
_SET_ASIDE = """
    SELECT coalesce(arguments ->> 'attempt_id', kind) FROM jobs_job WHERE set_aside_at IS NOT NULL
"""
_JOBS_LEFT = "SELECT count(*) FROM jobs_job WHERE queue = 'scoring' AND set_aside_at IS NULL"
_DELIVERIES_LEFT = "SELECT count(*) FROM webhooks_delivery WHERE status = 'pending'"


def rows(stack: Stack, query: str) -> list[Any]:
    with stack.postgres.connect() as database:
        return database.execute(query).fetchall()


def is_drained(stack: Stack) -> bool:
    return not rows(stack, f"SELECT ({_JOBS_LEFT}) + ({_DELIVERIES_LEFT})")[0][0]


def read_into(run: Evidence, stack: Stack) -> None:
    bucket = stack.s3.client()

    def holds(key: str, sha256: str) -> bool:
        try:
            body = bucket.get_object(Bucket=stack.s3.BUCKET, Key=key)["Body"].read()
        except bucket.exceptions.NoSuchKey:
            return False
        return hashlib.sha256(body).hexdigest() == sha256

    for name, session, verdicts, outcome, cause, checks, *files in rows(stack, _CAPTURES):
        is_stored = holds(*files[:2]) and holds(*files[2:])
        run.captures[name] = Capture(session, verdicts, outcome, cause, checks, is_stored)
    for name, unit in rows(stack, "SELECT id::text, quota_unit FROM sessions_app_session"):
        run.sessions.add(name)
        if unit:
            run.charged.add(name)
    for name, session, statuses, failures in rows(stack, _EVENTS):
        run.events[name] = Event(session, tuple(statuses), failures)
    used = "SELECT sum(quota_used + credits_used) FROM billing_subscription"
    run.units_used = rows(stack, used)[0][0]
    run.set_aside = [name for (name,) in rows(stack, _SET_ASIDE)]
    run.jobs_left = rows(stack, _JOBS_LEFT)[0][0]
