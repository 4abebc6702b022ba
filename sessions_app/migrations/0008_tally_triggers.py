"""On PostgreSQL, each statement that changes what is counted appends the difference as tallies.

A session's facts are taken away as they were (sign -1) and added as they are (sign 1).
"""

from typing import Any

from django.db import migrations

SESSION = """
    SELECT id, tenant_id, environment, created_at, status, decision, verdict, final_trust_score
    FROM {} WHERE status <> 'pending'
"""
ATTEMPT = """
    SELECT id, session_id, number::int, platform::text, outcome::text, cause::text,
        sealed_at IS NOT NULL AS is_sealed, uploaded_at IS NOT NULL AS is_uploaded,
        CASE WHEN outcome = 'fail' THEN
            jsonb_path_query_array(report, '$.checks[*] ? (@.outcome == "fail").name')
        END AS failed
    FROM {}
"""
ATTEMPT_TYPE = """
    DROP TYPE IF EXISTS tallied_attempt;
    CREATE TYPE tallied_attempt AS (
        id uuid, session_id uuid, number int, platform text, outcome text, cause text,
        is_sealed bool, is_uploaded bool, failed jsonb
    )
"""
STORED_ATTEMPTS = ATTEMPT.format("sessions_app_attempt WHERE session_id = s.id")
APPEND = """
    INSERT INTO sessions_app_tally
        (tenant_id, environment, day, topic, name, detail, count, scored, score_sum, is_folded)
    SELECT s.tenant_id, s.environment, (s.created_at AT TIME ZONE 'UTC')::date,
        fact.topic, fact.name, fact.detail, sum(s.sign),
        coalesce(sum(s.sign) FILTER (WHERE fact.score IS NOT NULL), 0),
        coalesce(sum(s.sign * fact.score), 0), {is_folded}
    FROM ({sessions}) s, LATERAL (
        WITH attempt AS MATERIALIZED ({attempts})
        SELECT once.* FROM (
            SELECT (array_agg(platform ORDER BY number DESC))[1] AS platform,
                (array_agg(outcome ORDER BY number DESC))[1] AS outcome,
                concat_ws(' ', 'created',
                    CASE WHEN count(*) > 0 THEN 'started' END,
                    CASE WHEN bool_or(is_sealed) THEN 'recorded' END,
                    CASE WHEN bool_or(is_uploaded) THEN 'uploaded' END,
                    CASE WHEN bool_or(outcome IN ('pass', 'fail')) THEN 'decided' END,
                    CASE WHEN s.status = 'success' THEN 'passed' END
                ) AS steps
            FROM attempt
        ) journey, LATERAL (VALUES
            ('status', s.status::text, s.decision::text, s.final_trust_score::int),
            ('score', CASE WHEN s.final_trust_score <= 100
                THEN least(s.final_trust_score / 10 * 10, 90)::text END, '', NULL),
            ('steps', journey.steps, '', NULL),
            ('platform', journey.platform, journey.outcome, NULL),
            ('verdict', s.verdict, coalesce(journey.platform, ''), NULL)
        ) once (topic, name, detail, score)
        WHERE once.name IS NOT NULL
        UNION ALL
        SELECT 'cause', cause, '', NULL FROM attempt WHERE outcome IN ('inconclusive', 'abandoned')
        UNION ALL
        SELECT 'check', name, '', NULL FROM attempt, LATERAL (
            SELECT DISTINCT name FROM jsonb_array_elements_text(failed) name WHERE name <> ''
        ) names WHERE failed IS NOT NULL
    ) fact
    GROUP BY 1, 2, 3, 4, 5, 6
    HAVING sum(s.sign) <> 0 OR sum(s.sign * fact.score) <> 0
        OR sum(s.sign) FILTER (WHERE fact.score IS NOT NULL) <> 0;
"""
# Each event's transition tables, and the sign of their rows.
EVENTS = {"insert": {"new": 1}, "update": {"old": -1, "new": 1}, "delete": {"old": -1}}


def changes(columns: str, event: str) -> str:
    """The rows before and after, with their signs. An update of other columns gives none."""
    parts = []
    for side, sign in EVENTS[event].items():
        rows = [side, *(other for other in EVENTS[event] if other != side)]
        differing = " EXCEPT ".join(columns.format(f"{each}_rows") for each in rows)
        parts.append(f"SELECT *, {sign} AS sign FROM ({differing}) differing")
    return " UNION ALL ".join(parts)


def on_sessions(event: str) -> str:
    sessions = changes(SESSION, event)
    append = APPEND.format(sessions=sessions, attempts=STORED_ATTEMPTS, is_folded="false")
    return f"IF EXISTS ({sessions}) THEN {append} END IF;"


def on_attempts(event: str) -> str:
    changed = changes(ATTEMPT, event)
    sessions = f"""
        SELECT ended.*, added, removed, sign FROM (
            SELECT session_id, array_agg(id) FILTER (WHERE sign = 1) AS added,
                array_agg((
                    id, session_id, number, platform, outcome, cause, is_sealed, is_uploaded, failed
                )::tallied_attempt) FILTER (WHERE sign = -1) AS removed
            FROM ({changed}) changed GROUP BY session_id
        ) touched
        JOIN ({SESSION.format("sessions_app_session")}) ended ON ended.id = touched.session_id
        CROSS JOIN (VALUES (-1), (1)) signs (sign)
    """
    attempts = f"""
        {STORED_ATTEMPTS} AND (s.sign = 1 OR id <> ALL(coalesce(s.added, ARRAY[]::uuid[])))
        UNION ALL SELECT * FROM unnest(s.removed) WHERE s.sign = -1
    """
    # The lock keeps a session from ending unseen meanwhile. The services already hold it.
    return f"""
        IF (
            SELECT bool_or(status <> 'pending') FROM (
                SELECT status FROM sessions_app_session
                WHERE id = ANY(ARRAY(SELECT session_id FROM ({changed}) changed))
                ORDER BY id FOR NO KEY UPDATE
            ) locked
        ) THEN {APPEND.format(sessions=sessions, attempts=attempts, is_folded="false")} END IF;
    """


def function(name: str, returns: str, body: str, settings: str = "") -> str:
    return (
        f"CREATE OR REPLACE FUNCTION {name}() RETURNS {returns} LANGUAGE plpgsql "
        f"SET jit = off {settings} AS $body$ BEGIN {body} END $body$"
    )


def add_triggers(apps: Any, editor: Any) -> None:
    if editor.connection.vendor != "postgresql":
        return
    statements = [ATTEMPT_TYPE]
    for table, body in (("session", on_sessions), ("attempt", on_attempts)):
        for event, sides in EVENTS.items():
            name = f"tally_{table}_{event}"
            tables = " ".join(f"{side} TABLE AS {side}_rows" for side in sides)
            # A connection keeps its first plan, which may date from when the tables were empty.
            by_index = "SET enable_seqscan = off"
            statements += [
                function(name, "trigger", f"{body(event)} RETURN NULL;", by_index),
                f"CREATE TRIGGER {name} AFTER {event} ON sessions_app_{table} "
                f"REFERENCING {tables} FOR EACH STATEMENT EXECUTE FUNCTION {name}()",
            ]
    everything = f"SELECT *, 1 AS sign FROM ({SESSION.format('sessions_app_session')}) ended"
    # The lock waits for whoever has appended, and holds back whoever is about to.
    recount = "LOCK sessions_app_tally IN EXCLUSIVE MODE; DELETE FROM sessions_app_tally;"
    recount += APPEND.format(sessions=everything, attempts=STORED_ATTEMPTS, is_folded="true")
    statements += [
        function("tally_recount", "void", recount, "SET work_mem = '64MB'"),
        "SELECT tally_recount()",
    ]
    for statement in statements:
        editor.execute(statement, params=None)


def drop_triggers(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        names = [f"tally_{table}_{event}" for table in ("session", "attempt") for event in EVENTS]
        editor.execute(f"DROP FUNCTION tally_recount, {', '.join(names)} CASCADE")
        editor.execute("DROP TYPE tallied_attempt")


class Migration(migrations.Migration):
    dependencies = [("sessions_app", "0007_tallies")]

    operations = [migrations.RunPython(add_triggers, drop_triggers)]
