import re
from collections import Counter

import pytest

from tests.support.server import Server


class Demo(Server):
    """Runs `veraproof demo` where the base class runs `serve`."""

    def start(self):
        launch = (
            "import sys; from veraproof.cli import main; sys.exit(main(['demo', *sys.argv[2:]]))"
        )
        self.command = (self.command[0], "-c", launch)
        return super().start()


@pytest.mark.slow
def test_it_fills_a_folder_of_its_own_and_a_second_run_serves_it(tmp_path):
    with Demo(tmp_path) as demo:
        first = demo.run("demo", "--no-serve")
        assert first.returncode == 0, first.stderr
        password = re.search(r"Password: +(\S+)", first.stdout)[1]
        demo.start()
        assert password in demo.output
        assert "Scoring" not in demo.output
        assert [path.name for path in tmp_path.iterdir() if path.is_dir()] == ["veraproof-demo"]

        def get(email, path):
            login = demo.post("/api/v1/auth/login", json={"email": email, "password": password})
            bearer = {"Authorization": f"Bearer {login.json()['access_token']}"}
            return demo.get(f"/api/v1/{path}", headers=bearer)

        assert get("master@example.com", "admin/tenants").status_code == 200
        sessions = get("demo@example.com", "sessions?limit=100").json()["sessions"]

    stories = Counter((each["metadata"]["demo"], each["status"]) for each in sessions)
    assert {status for _, status in stories} == {"success", "failed", "timeout", "cancelled"}
    assert stories["forged", "success"] == 0 < stories["forged", "failed"]
    assert (stories["genuine", "failed"], stories["replay", "failed"]) == (0, 1)


@pytest.mark.parametrize(
    ("name", "file", "reason"),
    [
        ("data", None, "is the real data folder"),
        ("other", "notes.txt", "holds something other"),
        ("other", "demo.json", "is unfinished"),
    ],
)
def test_it_leaves_any_other_folder_alone(name, file, reason, server, tmp_path):
    folder = tmp_path / name
    folder.mkdir()
    if file:
        (folder / file).touch()

    result = server.run("demo", "--no-serve", "--data-dir", name)

    assert (result.returncode, reason in result.stderr) == (2, True), result.stderr
    assert [path.name for path in folder.iterdir()] == ([file] if file else [])
