"""Runs the tests that use the database on a private PostgreSQL. Arguments go to pytest."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.stack.process import NotInstalled
from benchmarks.stack.services import Postgres

# The browser's tests are slow, and other tests make the same queries.
PYTEST = (sys.executable, "-m", "pytest", "--database-only", "--ignore=tests/browser")


def main():
    with tempfile.TemporaryDirectory() as folder, Postgres(Path(folder), "fsync=off") as postgres:
        environment = {**os.environ, "VERAPROOF_TEST_DATABASE_URL": postgres.url}
        return subprocess.run([*PYTEST, *sys.argv[1:]], env=environment).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except NotInstalled as error:
        sys.exit(str(error))
