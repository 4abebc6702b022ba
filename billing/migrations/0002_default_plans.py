from typing import Any

from django.db import migrations

from billing.default_plans import add_missing_plans


def add_plans(apps: Any, schema_editor: Any) -> None:
    add_missing_plans(apps, schema_editor.connection.alias)


class Migration(migrations.Migration):
    dependencies = [("billing", "0001_initial")]
    operations = [migrations.RunPython(add_plans, migrations.RunPython.noop)]
