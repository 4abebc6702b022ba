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
OPTIONS = ("fsync=off", "synchronous_commit=off", "full_page_writes=off", "max_connections=250")


def main():
    arguments = [argument for argument in sys.argv[1:] if argument != "--postgresql"]
    with tempfile.TemporaryDirectory() as folder, Postgres(Path(folder), *OPTIONS) as postgres:
        environment = {**os.environ, "VERAPROOF_TEST_DATABASE_URL": postgres.url}
        return subprocess.run([*PYTEST, *arguments], env=environment).returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except NotInstalled as error:
        sys.exit(str(error))
