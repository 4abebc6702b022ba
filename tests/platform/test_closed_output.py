import os
import subprocess

import pytest

from tests.support.server import VERAPROOF

pytestmark = pytest.mark.slow


def test_serve_stops_gracefully_after_the_reader_of_its_output_has_gone(tmp_path):
    with subprocess.Popen(
        [*VERAPROOF, "serve", "--port", "0"],
        env={**os.environ, "VERAPROOF_DATA_DIR": str(tmp_path)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            assert any("Ctrl-C" in line for line in server.stdout)
            server.stdout.close()
        finally:
            server.terminate()
        assert "Traceback" not in server.stderr.read()
    assert server.returncode == 0
