from typing import Any

from django.db import migrations

TRIGGERS = {
    "sqlite": [
        "CREATE TRIGGER audit_append_only BEFORE UPDATE ON audit_auditentry "
        "BEGIN SELECT RAISE(ABORT, 'The audit log is append-only.'); END"
    ],
    "postgresql": [
        "CREATE FUNCTION audit_refuse() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
        "RAISE integrity_constraint_violation USING MESSAGE = 'The audit log is append-only.'; "
        "END $$",
        "CREATE TRIGGER audit_append_only BEFORE UPDATE ON audit_auditentry "
        "FOR EACH ROW EXECUTE FUNCTION audit_refuse()",
    ],
}


def add_trigger(apps: Any, editor: Any) -> None:
    for statement in TRIGGERS[editor.connection.vendor]:
        editor.execute(statement)


class Migration(migrations.Migration):
    dependencies = [("audit", "0001_initial")]

    operations = [migrations.RunPython(add_trigger)]
