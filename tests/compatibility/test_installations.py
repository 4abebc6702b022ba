"""Each release's data folder and backup open in this one."""

import shutil
import tomllib

import pytest

from tests.compatibility.populate import SERVE
from tests.compatibility.reading import as_far_as, check_all
from tests.compatibility.releases import RELEASES, server_after, unpack
from tests.support.server import CHECKOUT

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def test_this_release_is_frozen():
    project = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]

    assert project["version"] in [each.name for each in RELEASES], "Run scripts/freeze-release."


@every_release
@pytest.mark.parametrize("days", [0, 7 * 365])
@pytest.mark.slow
def test_its_data_folder_opens(release, days, tmp_path):
    known = unpack(release, tmp_path)

    with server_after(tmp_path, known, days) as server:
        check_all(server.start(**SERVE), known, years_later=bool(days))


@every_release
def test_its_backup_restores(release, tmp_path):
    known = unpack(release, tmp_path)
    shutil.rmtree(tmp_path / "data")

    with server_after(tmp_path, known) as server:
        result = server.run("restore", "backup.tar")
        assert result.returncode == 0, result.stderr
        check_all(server.start(**SERVE), known)


def test_an_answer_may_gain_fields_and_change_in_no_other_way():
    old = {"rows": [{"a": 1}]}

    assert as_far_as(old, {"rows": [{"a": 1, "b": 2}], "more": 3}) == old
    for changed in ({}, {"rows": []}, {"rows": [{}]}, {"rows": [{"a": 2}]}, {"rows": None}):
        assert as_far_as(old, changed) != old
