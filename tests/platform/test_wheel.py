"""The wheel and the repository, each installed outside the checkout."""

import json
import re
import subprocess
import sys
import sysconfig
import venv
import zipfile
from contextlib import contextmanager

import pytest

from sessions_app.capture import sample_captures
from tests.platform.sample_session import SampleSession
from tests.support.server import CHECKOUT, Server

pytestmark = pytest.mark.slow


def python(*arguments):
    result = subprocess.run([sys.executable, *arguments], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    python("-m", "build", "--wheel", "--no-isolation", "--outdir", folder, CHECKOUT)
    (built,) = folder.glob("*.whl")
    return built


@contextmanager
def install(source, folder):
    home = folder / "venv"
    venv.create(home, symlinks=True)
    # Borrows the dependencies. Python reads no .pth file in a borrowed folder, so the link to the
    # checkout that lies there has no effect.
    (site_packages,) = home.glob("lib/python*/site-packages")
    (site_packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    offline = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        python("-m", "pip", "--python", home, "install", "--ignore-installed", *offline, source)
        with Server(folder, command=[home / "bin" / "veraproof"]) as server:
            yield server


@pytest.fixture(scope="module")
def installed(wheel, tmp_path_factory):
    with install(wheel, tmp_path_factory.mktemp("installed")) as server:
        yield server


def test_it_holds_the_product_and_nothing_else(wheel):
    with zipfile.ZipFile(wheel) as archive:
        top_level = {name.split("/")[0] for name in archive.namelist() if ".dist-info" not in name}

    apps = {"adminpanel", "sessions_app", "billing", "webhooks", "branding", "accounts"}
    assert top_level == {"veraproof", *apps, "core", "scoring"}


def test_it_cannot_see_the_checkout(installed):
    result = installed.run("shell", "-v0", "-c", "import sys; print(*sys.path, sep='\\n')")

    assert result.returncode == 0, result.stderr
    assert str(CHECKOUT) not in result.stdout.splitlines()


def test_it_serves_the_page_and_scores_a_capture(installed):
    session = SampleSession(installed.start())

    page = installed.get(session.link, headers={"Accept-Language": "de"})
    assert page.status_code == 200
    assert page.headers["Content-Language"] == "de"
    static_files = {
        f"/{file.relative_to(CHECKOUT)}": file for file in (CHECKOUT / "static").rglob("*.*")
    }
    assert set() < set(re.findall(r'"(/static/[^"#]+)', page.text)) <= set(static_files)
    for path, file in static_files.items():
        assert installed.get(path).content == file.read_bytes(), path

    session.upload("forged")
    assert session.wait()["status"] == "failed"
    assert session.read("/results")["verdict"] == "fail"
    assert "Warning" not in installed.output


def test_its_command_scores_files(installed):
    files = [sample_captures.path("genuine", field) for field in ("video", "imu")]

    result = installed.run("score", *files, "--json")

    assert result.returncode == 0, result.stdout + result.stderr
    assert json.loads(result.stdout)["verdict"] == "pass"


def test_the_last_commit_installs_from_git_and_verifies_a_sample(tmp_path):
    with install(f"git+{CHECKOUT.as_uri()}", tmp_path) as server:
        session = SampleSession(server.start())
        assert server.get(session.link).status_code == 200

        session.upload("genuine")

        assert session.wait()["status"] == "success"
        assert session.read("/results")["verdict"] == "pass"
