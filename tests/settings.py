"""The product's settings, with a data folder of their own and a quick password hash."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

from scoring.isolation.nurseries import TUNING

# A developer's own configuration must not reach the tests.
for _name in [name for name in os.environ if name.startswith("VERAPROOF_")]:
    if not _name.startswith("VERAPROOF_TEST_"):
        del os.environ[_name]
os.environ.pop("REDIS_URL", None)
# The workers fill the cores already, so each keeps to one thread.
os.environ.update(TUNING)
os.environ["DATABASE_URL"] = os.environ.get("VERAPROOF_TEST_DATABASE_URL", "")
os.environ["VERAPROOF_DATA_DIR"] = tempfile.mkdtemp(prefix="veraproof-tests-")
atexit.register(shutil.rmtree, os.environ["VERAPROOF_DATA_DIR"], ignore_errors=True)
os.environ["VERAPROOF_MODEL_DOWNLOAD"] = "off"
if (_models := Path(__file__).resolve().parents[2] / "shared" / "models").is_dir():
    os.environ["VERAPROOF_MODEL_DIR"] = str(_models)

from veraproof.settings import *  # noqa: E402, F403

# Servers that tests start have a database of their own.
if os.environ.pop("DATABASE_URL"):
    # Named after the process, so that several runs can share a PostgreSQL server.
    DATABASES["default"]["TEST"] = {"NAME": f"veraproof_test_{os.getpid()}"}  # noqa: F405
else:
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"  # noqa: F405

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
