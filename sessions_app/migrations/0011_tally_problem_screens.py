"""A `steps` tally gains the session's `stuck_on` as its detail. Empty so far, so no recount."""

from functools import partial
from typing import Any

from django.db import migrations

FUNCTIONS = [
    "tally_recount",
    *(f"tally_{t}_{e}" for t in ("session", "attempt") for e in ("insert", "update", "delete")),
]
# Each piece of the SQL of migration 0008, and what takes its place.
EDITS = {
    "verdict, final_trust_score": "verdict, stuck_on, final_trust_score",
    "('steps', journey.steps, '', NULL)": "('steps', journey.steps, s.stuck_on::text, NULL)",
}


def edit_functions(edits: dict[str, str], apps: Any, editor: Any) -> None:
    if editor.connection.vendor != "postgresql":
        return
    for name in FUNCTIONS:
        with editor.connection.cursor() as cursor:
            cursor.execute("SELECT pg_get_functiondef(%s::regproc)", [name])
            (definition,) = cursor.fetchone()
        for old, new in edits.items():
            definition = definition.replace(old, new)
        editor.execute(definition, params=None)


class Migration(migrations.Migration):
    dependencies = [("sessions_app", "0010_given_back_and_problem_screens")]

    operations = [
        migrations.RunPython(
            partial(edit_functions, EDITS),
            partial(edit_functions, {new: old for old, new in EDITS.items()}),
        )
    ]
