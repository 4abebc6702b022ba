"""From the embedded default to PostgreSQL and S3, and back."""

import json
import sqlite3
from contextlib import closing

import psycopg
import pytest

from benchmarks.stack.services import S3, Postgres
from tests.backup import support
from tests.backup.support import refusal, succeed
from tests.compatibility.populate import SERVE
from tests.compatibility.reading import check_all
from tests.compatibility.releases import RELEASES, server_after, unpack
from tests.support.server import Server

pytestmark = pytest.mark.slow

AWKWARD_ROWS = r"""
INSERT INTO core_feedentry (id, feed, body, at) VALUES
    (5001, 'odd', 'null', '2030-01-02 03:04:05.000001'),
    (5002, 'odd', '{"n": 12345678901234567890, "s": "\t\\N \ud83d\ude42"}', '2030-01-02 03:04:05'),
    (9000, 'odd', '0', '2030-01-02 03:04:05');
DELETE FROM core_feedentry WHERE id = 9000;
UPDATE sessions_app_fingerprint SET signature = x'00ff5c0a0d0927';
UPDATE sessions_app_fingerprintword SET key = -9223372036854775808 WHERE key = 1;
UPDATE sessions_app_session SET correlation_value = 0.1 + 0.2 WHERE verdict = 'pass';
UPDATE billing_plan SET price_per_month = 1234.56;
"""


@pytest.fixture(scope="module")
def postgres(tmp_path_factory):
    with Postgres(tmp_path_factory.mktemp("postgres"), "fsync=off") as running:
        yield running


@pytest.fixture(scope="module")
def s3(tmp_path_factory):
    with S3(tmp_path_factory.mktemp("s3")) as running:
        yield running


def new_target(name, postgres, s3, backup):
    with postgres.connect() as admin:
        # No superuser, as on a hosted database.
        admin.execute(f"CREATE ROLE {name} LOGIN")
        admin.execute(f"CREATE DATABASE {name} OWNER {name}")
    return s3.settings | {
        "AWS_EC2_METADATA_DISABLED": "true",
        "DATABASE_URL": postgres.url_of(name).replace("veraproof@", f"{name}@"),
        "VERAPROOF_S3_PREFIX": name,
        "VERAPROOF_SECRET_KEY": support.read(backup)["secret_key"].decode(),
    }


def dump(server):
    """Every row as SQLite holds it, but for the spelling of JSON."""

    def plain(value):
        is_json = isinstance(value, str) and value[:1] in ("{", "[")
        return json.dumps(json.loads(value), sort_keys=True) if is_json else value

    with closing(sqlite3.connect(server.data_dir / "veraproof.sqlite3")) as database:
        names = {name for (name,) in database.execute("SELECT tbl_name FROM sqlite_master")}
        return {
            name: sorted(
                repr(list(map(plain, row))) for row in database.execute(f"SELECT * FROM {name}")
            )
            for name in names - {"django_migrations", "sqlite_sequence", "sessions_app_tally"}
        }


def test_everything_works_after_a_move(postgres, s3, tmp_path):
    known = unpack(RELEASES[0], tmp_path)
    target = new_target("moved", postgres, s3, tmp_path / "backup.tar")
    target["VERAPROOF_DATA_DIR"] = str(tmp_path / "new")

    with server_after(tmp_path, known) as server:
        succeed(server.run("restore", "backup.tar", **target))
        with postgres.connect("moved") as database:
            assert database.execute("SELECT count(*) FROM sessions_app_tally").fetchone()[0]
            with pytest.raises(psycopg.IntegrityError, match="append-only"):
                database.execute("UPDATE audit_auditentry SET action = 'x'")
        check_all(server.start(**target, **SERVE), known)
        succeed(server.run("backup", "live.tar", **target))
        elsewhere = target | {"VERAPROOF_DATA_DIR": str(tmp_path / "other")}
        assert "Stop every" in refusal(server.run("restore", "backup.tar", **elsewhere))

    assert not list((tmp_path / "new").glob("media/*"))
    sessions = support.rows(support.read(tmp_path / "live.tar"))["sessions_app_session"]
    assert [each["verdict"] for each in sessions if each["id"] == known["waiting"]] == ["pass"]


def test_every_value_survives_the_way_there_and_back(postgres, s3, source, tmp_path):
    succeed(source.run("migrate"))
    with closing(sqlite3.connect(source.data_dir / "veraproof.sqlite3")) as database:
        database.executescript(AWKWARD_ROWS)
    there, back = tmp_path / "there.tar", tmp_path / "back.tar"
    succeed(source.run("backup", there))
    target = new_target("visited", postgres, s3, there)
    target["VERAPROOF_DATA_DIR"] = str(tmp_path / "visited")
    home = Server(tmp_path)

    succeed(home.run("restore", there, **target))
    succeed(home.run("backup", back, **target))
    succeed(home.run("restore", back))

    assert dump(home) == dump(source)
    assert support.files(support.read(back)) == support.files(support.read(there)) != {}
    insert = (
        "INSERT INTO core_feedentry (feed, body, at) VALUES ('a', '1', '2030-01-01') RETURNING id"
    )
    with postgres.connect("visited") as database:
        assert database.execute(insert).fetchone() == (9001,)
    with closing(sqlite3.connect(home.data_dir / "veraproof.sqlite3")) as database:
        assert database.execute(insert).fetchone() == (9001,)
