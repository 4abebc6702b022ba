from collections.abc import Mapping
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.management import CommandError
from django.db import connection
from django.utils import timezone

from core.commands import database_in_use
from veraproof.backup import archive, databases, files, rows, schema, secret_key
from veraproof.backup.manifest import Manifest, this_release

ATTEMPTS = "sessions_app_attempt"
SAMPLED_CAPTURES = 20


class NotSetUp(CommandError):
    def __init__(self) -> None:
        super().__init__(
            f"There is nothing to back up: {database_in_use()} is not set up. Give this command "
            "the VERAPROOF_DATA_DIR or DATABASE_URL that `serve` has."
        )


def create(path: Path) -> int:
    """Returns how many stored files the backup holds."""
    _check_destination(path)
    if connection.vendor == "sqlite" and not Path(connection.settings_dict["NAME"]).exists():
        raise NotSetUp  # Connecting would make the file.
    database = databases.connect()
    with archive.writing(path) as backup:
        with database.snapshot():
            migrations = schema.applied()
            tables = _checked_tables(migrations)
            if path.exists():
                secret_key.require_same_installation(path)
            _add_database(backup, database, migrations, tables)
        # After the rows: a file is stored before a row names it, so none of theirs is missed.
        return sum(_add_file(backup, key) for key in files.stored_keys())


def _check_destination(path: Path) -> None:
    if not path.parent.is_dir():
        raise CommandError(f"The folder {path.parent} does not exist.")
    if path.is_relative_to(Path(settings.MEDIA_ROOT).resolve()):
        raise CommandError(f"{path} is among the files to back up. Choose another folder.")
    if path.exists() and not (path.is_file() and archive.is_backup(path)):
        raise CommandError(f"{path} exists and is not a backup. Choose another name.")


def _checked_tables(migrations: schema.Migrations) -> schema.Tables:
    if migration := schema.unknown(migrations):
        raise CommandError(
            f"The database has the migration {migration}, which this release lacks. "
            "Back it up with the release that serves it."
        )
    tables = schema.tables(migrations)
    if schema.TENANTS not in tables:
        raise NotSetUp
    secret_key.require_fits(tables)
    if ATTEMPTS in tables:  # A first migration may have been cut short.
        _require_captures(tables)
    return tables


def _add_database(
    backup: archive.Writer,
    database: databases.Database,
    migrations: schema.Migrations,
    tables: schema.Tables,
) -> None:
    manifest = Manifest(
        release=this_release(),
        made_at=timezone.now().isoformat(timespec="seconds"),
        migrations=sorted(migrations),
        columns=schema.columns(tables),
        last_ids=database.last_ids(tables),
    )
    backup.add(archive.MANIFEST, manifest.encode())
    backup.add(archive.SECRET_KEY, settings.SECRET_KEY.encode())
    backup.add(archive.FALLBACKS, ",".join(map(str, settings.SECRET_KEY_FALLBACKS)).encode())
    for table, model in tables.items():
        for number, batch in enumerate(rows.batches(model), start=1):
            backup.add(f"{archive.ROWS}{table}/{number}.jsonl.gz", batch)


def _require_captures(tables: Mapping[str, Any]) -> None:
    """Pointed at the wrong storage, a backup would replace a good one with one of no files."""
    stored = tables[ATTEMPTS]._base_manager.exclude(video_key="")
    newest = stored.order_by("-uploaded_at").values_list("video_key", flat=True)[:SAMPLED_CAPTURES]
    if newest and not any(map(default_storage.exists, newest)):
        raise CommandError(
            "The storage holds none of the newest captures that the database names. Give this "
            "command the VERAPROOF_DATA_DIR or S3 settings that `serve` has."
        )


def _add_file(backup: archive.Writer, key: str) -> bool:
    if not files.stays_inside(key):
        raise CommandError(f"The storage holds {key!r}, which cannot be restored. Move it away.")
    try:
        with default_storage.open(key) as file:
            backup.add(archive.FILES + key, file)
    except FileNotFoundError:  # Deleted since it was listed.
        return False
    return True
