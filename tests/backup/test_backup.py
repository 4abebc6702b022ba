"""`veraproof backup` on the embedded default."""

import json
import shutil
import sqlite3
import stat
import threading
from contextlib import closing

from tests.backup import support
from tests.backup.support import refusal, succeed


def connect(server):
    return closing(sqlite3.connect(server.data_dir / "veraproof.sqlite3", timeout=30))


def test_it_is_private_whole_and_of_one_moment_while_others_write(source):
    done = threading.Event()

    def count_in_two_tables():
        with connect(source) as database:
            while not done.wait(0.002):
                with database:
                    database.execute("UPDATE accounts_apikey SET total_calls = total_calls + 1")
                    database.execute(
                        "UPDATE webhooks_webhook SET failure_count = failure_count + 1"
                    )

    with connect(source) as database:
        database.executescript(
            "UPDATE accounts_apikey SET total_calls = 0;"
            "UPDATE webhooks_webhook SET failure_count = 0"
        )
        tables = {name for (name,) in database.execute("SELECT tbl_name FROM sqlite_master")}
    (writer := threading.Thread(target=count_in_two_tables)).start()
    try:
        output = succeed(source.run("backup", "backup.tar"))  # It replaces an earlier one.
    finally:
        done.set()
        writer.join()

    path = source.folder / "backup.tar"
    entries = support.read(path)
    rows = support.rows(entries)
    assert rows["accounts_apikey"][0]["total_calls"] > 0
    assert rows["accounts_apikey"][0]["total_calls"] == rows["webhooks_webhook"][0]["failure_count"]
    assert set(rows) == tables - {"django_migrations", "sqlite_sequence"}
    media = source.data_dir / "media"
    stored = {f"files/{f.relative_to(media)}": f.read_bytes() for f in media.rglob("*.*")}
    assert support.files(entries) == stored != {}
    assert entries["secret_key"] == (source.data_dir / "secret_key").read_bytes()
    assert json.loads(entries[support.MANIFEST])["format"] == 1
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert "faces" in output


def test_it_refuses_a_key_that_is_not_the_databases(source):
    result = source.run("backup", "new.tar", VERAPROOF_SECRET_KEY="another-key-" * 6)

    assert "not the database's secret key" in refusal(result)
    assert not list(source.folder.glob("*new.tar*"))


def test_it_overwrites_nothing_but_a_backup(source):
    before = (source.data_dir / "secret_key").read_bytes()

    assert "is not a backup" in refusal(source.run("backup", "data/secret_key"))
    assert (source.data_dir / "secret_key").read_bytes() == before


def test_the_wrong_data_folder_gives_no_empty_backup(server):
    assert "nothing to back up" in refusal(server.run("backup", "backup.tar"))
    assert not (server.folder / "backup.tar").exists()
    assert not server.data_dir.exists()


def test_another_installations_backup_is_left_alone(source, server):
    path = source.folder / "backup.tar"
    earlier = path.read_bytes()
    succeed(server.run("migrate"))

    assert "another installation's backup" in refusal(server.run("backup", str(path)))
    assert path.read_bytes() == earlier
    assert str(source.data_dir) in succeed(source.run("backup", str(path)))


def test_the_wrong_storage_leaves_the_earlier_backup_alone(source):
    earlier = (source.folder / "backup.tar").read_bytes()
    shutil.rmtree(source.data_dir / "media")

    assert "none of the newest captures" in refusal(source.run("backup", "backup.tar"))
    assert (source.folder / "backup.tar").read_bytes() == earlier
