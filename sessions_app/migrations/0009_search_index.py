import logging
from typing import Any

from django.db import DatabaseError, migrations, transaction

logger = logging.getLogger(__name__)


def add_index(apps: Any, editor: Any) -> None:
    if editor.connection.vendor != "postgresql":
        return
    with editor.connection.cursor() as cursor:
        try:
            with transaction.atomic(using=editor.connection.alias):
                cursor.execute("CREATE EXTENSION IF NOT EXISTS pg_trgm")
        except DatabaseError:
            logger.warning(
                "The pg_trgm extension could not be created, so a search will read every session. "
                "docs/capacity-queries.md says how to add its index later."
            )
            return
        # Some hosts keep extensions in a schema that is not on the search path.
        cursor.execute(
            "SELECT extnamespace::regnamespace::text FROM pg_extension WHERE extname = 'pg_trgm'"
        )
        (schema,) = cursor.fetchone()
        # Whichever write fills the pending list has to merge it, so the list is kept short.
        cursor.execute(
            "CREATE INDEX IF NOT EXISTS session_search ON sessions_app_session "
            f"USING gin (search_text {schema}.gin_trgm_ops) WITH (gin_pending_list_limit = 512)"
        )


def drop_index(apps: Any, editor: Any) -> None:
    editor.execute("DROP INDEX IF EXISTS session_search")


class Migration(migrations.Migration):
    dependencies = [("sessions_app", "0008_tally_triggers")]

    operations = [migrations.RunPython(add_index, drop_index)]
