from typing import Any

from django.db import migrations


def sign_out(apps: Any, schema_editor: Any) -> None:
    """A browser with no device row could be neither listed nor revoked."""
    apps.get_model("sessions", "Session").objects.all().delete()


class Migration(migrations.Migration):
    dependencies = [("security", "0001_initial")]
    operations = [migrations.RunPython(sign_out, migrations.RunPython.noop)]
