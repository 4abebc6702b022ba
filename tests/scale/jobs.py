"""Work that keeps a worker busy for exactly as long as a test wants."""

from contextlib import contextmanager

from celery import Celery

KIND = "webhooks.prune"


def count(database, query, *values):
    return database.execute(f"SELECT count(*) FROM {query}", values or None).fetchone()[0]


def busy_workers(database):
    waiting = "wait_event_type = 'Lock' AND query LIKE %s"
    return count(database, f"pg_stat_activity WHERE {waiting}", 'UPDATE "jobs_job" SET "lease"%')


def wake(stack, queue, job_id):
    with Celery(broker=stack.redis.url, set_as_current=False, fixups=[]) as sender:
        sender.send_task("jobs.run", [job_id], queue=queue)


@contextmanager
def blocked_job(stack, database, messages):
    """Sends messages to the scoring queue. Whoever takes one waits for the lock on its row."""
    (job_id,) = database.execute(
        "INSERT INTO jobs_job (kind, queue, arguments, is_periodic, created_at, due_at, woken_at, "
        "tries, last_error) VALUES (%s, 'scoring', '{}', false, now(), now(), "
        "now() + interval '1 hour', 0, '') RETURNING id",
        [KIND],
    ).fetchone()
    with stack.postgres.connect() as holder, holder.transaction():
        holder.execute("SELECT 1 FROM jobs_job WHERE id = %s FOR UPDATE", [job_id])
        for _ in range(messages):
            wake(stack, "scoring", job_id)
        yield job_id
