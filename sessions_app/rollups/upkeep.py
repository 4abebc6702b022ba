from datetime import timedelta

from django.db import connection

from core.jobs.registry import JobKind, register
from sessions_app.rollups.selection import is_tallied

ROWS_PER_RUN = 100_000
# One statement, so a reader sees the parts or their sum. It never waits, so it cannot deadlock.
_FOLD = """
    WITH days AS (
        SELECT DISTINCT topic, tenant_id, environment, day
        FROM (SELECT * FROM sessions_app_tally WHERE NOT is_folded ORDER BY id LIMIT %s) fresh
    ), parts AS (
        DELETE FROM sessions_app_tally WHERE id = ANY(ARRAY(
            SELECT id FROM sessions_app_tally tally
            JOIN days USING (topic, tenant_id, environment, day)
            FOR UPDATE OF tally SKIP LOCKED
        )) RETURNING *
    )
    INSERT INTO sessions_app_tally
        (topic, tenant_id, environment, day, name, detail, count, scored, score_sum, is_folded)
    SELECT topic, tenant_id, environment, day, name, detail,
        sum(count), sum(scored), sum(score_sum), true
    FROM parts GROUP BY 1, 2, 3, 4, 5, 6
    HAVING (sum(count), sum(scored), sum(score_sum)) <> (0, 0, 0)
"""


def fold() -> None:
    """Replaces the parts of each count with their sum. It changes speed, never an answer."""
    if is_tallied():
        with connection.cursor() as cursor:
            cursor.execute(_FOLD, [ROWS_PER_RUN])


def recount() -> None:
    """Makes every tally afresh. Until it is done, no session can end."""
    if is_tallied():
        with connection.cursor() as cursor:
            cursor.execute("SELECT tally_recount()")


FOLD = register(JobKind("sessions.fold_tallies", fold, every=timedelta(seconds=30)))
