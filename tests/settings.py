"""The product's settings, with a data folder of their own and a quick password hash."""

import atexit
import os
import shutil
import tempfile

# A developer's own configuration must not reach the tests.
for _name in [name for name in os.environ if name.startswith("VERAPROOF_")]:
    if not _name.startswith("VERAPROOF_TEST_"):
        del os.environ[_name]
os.environ["VERAPROOF_DATA_DIR"] = tempfile.mkdtemp(prefix="veraproof-tests-")
atexit.register(shutil.rmtree, os.environ["VERAPROOF_DATA_DIR"], ignore_errors=True)

from veraproof.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
