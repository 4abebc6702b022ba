import os
import subprocess
import sys

import pytest

from tests.support.server import CHECKOUT


@pytest.mark.parametrize(
    ("setting", "summary"), [("", "2 skipped"), ("1", "1 failed, 1 error")], ids=["off", "on"]
)
def test_ci_turns_skipped_tests_and_modules_into_failures(tmp_path, setting, summary):
    (tmp_path / "test_one.py").write_text("import pytest\ndef test(): pytest.skip('absent')")
    (tmp_path / "test_module.py").write_text("import pytest\npytest.importorskip('absent')")
    plugins = ["-p", "tests.support.no_skips", "--continue-on-collection-errors"]
    variables = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "VERAPROOF_TEST_NO_SKIPS": setting}

    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", *plugins],
        env={"PATH": os.environ["PATH"], "PYTHONPATH": str(CHECKOUT), **variables},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )

    assert summary in result.stdout
    assert (result.returncode != 0) == bool(setting)
