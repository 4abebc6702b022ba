"""`scripts/run` and the Dockerfile's step, with a `veraproof` that knows only loopback."""

import os
import re
import shutil
import subprocess
import sys

import pytest

from scoring import networks
from tests.networks.mirror import WEIGHTS
from tests.support.server import CHECKOUT

# The product's own set-up, with other addresses. `serve` only says that it was reached.
VERAPROOF = """#!{python}
import sys
from scoring.networks import Network
from veraproof.networks.cli import main
if sys.argv[1] == "models":
    sys.exit(main(sys.argv[2:], [{network!r}]))
print("Reached", *sys.argv[1:])
"""


def program(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)


@pytest.fixture
def shell(tmp_path, mirror):
    shutil.copytree(CHECKOUT / "scripts", tmp_path / "scripts")
    with (tmp_path / "scripts" / "_environment.sh").open("a") as file:
        file.write("install_environment() { :; }\n")
    program(tmp_path / ".venv/bin/python", f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')

    def run(command, manner="good", **variables):
        text = VERAPROOF.format(python=sys.executable, network=mirror.network(manner))
        for name in ("manage.py", "bin/veraproof"):
            program(tmp_path / name, text)
        kept = {name: os.environ[name] for name in ("PATH", "no_proxy")}
        env = kept | {"PYTHONPATH": str(CHECKOUT)} | variables
        return subprocess.run(
            command, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True
        )

    return run


def test_run_fetches_into_the_checkouts_data_folder_and_then_serves(shell, tmp_path):
    assert shell("cd scripts && ./run --port 9").stdout.endswith("Reached serve --port 9\n")
    assert (tmp_path / "veraproof-data/models/net.onnx").read_bytes() == WEIGHTS


def test_run_serves_without_them(shell):
    result = shell("scripts/run", "absent")
    assert (result.returncode, result.stdout) == (0, "Reached serve\n")
    assert "answered 404" in result.stderr


def test_run_fetches_nothing_for_help_and_stops_at_a_bad_switch(shell, mirror):
    assert shell("scripts/run --help").stdout == "Reached serve --help\n"
    result = shell("scripts/run", VERAPROOF_MODEL_DOWNLOAD="never")
    assert (result.returncode, result.stdout, mirror.asked) == (2, "", [])


@pytest.mark.parametrize(("manner", "files"), [("good", ["net.onnx"]), ("absent", [])])
def test_the_images_step_fills_the_built_in_folder_or_goes_on(shell, tmp_path, manner, files):
    dockerfile = (CHECKOUT / "deploy" / "Dockerfile").read_text().replace("\\\n", "")
    (step,) = re.findall(r"^RUN (.*models setup)$", dockerfile, re.MULTILINE)
    # The image's Python, with a prefix that the test may write to.
    python = f'exec "{sys.executable}" -c "import sys; sys.prefix = \'{tmp_path}/usr\'; $2"'
    program(tmp_path / "bin/python", f"#!/bin/sh\n{python}\n")

    result = shell(step, manner, PATH=f"{tmp_path}/bin:{os.environ['PATH']}")

    built_in = tmp_path / "usr" / networks.BUILT_IN.relative_to(sys.prefix)
    assert result.returncode == 0, result.stderr
    assert [file.name for file in built_in.iterdir()] == files
    assert built_in.parent.stat().st_mode & 0o005 == 0o005  # The server runs as another user.


def test_the_users_own_network_wins_over_the_built_in_one(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(networks, "BUILT_IN", tmp_path)
    folder.mkdir(parents=True)
    for place in (tmp_path, folder):
        (place / networks.TEXTURE.file_name).touch()
        assert networks.installed(networks.TEXTURE).parent == place
