import pytest

from tests.compatibility.releases import RELEASES, unpack
from tests.support.server import Server


@pytest.fixture(scope="package")
def frozen(tmp_path_factory):
    """A folder with a filled `data/` and its `backup.tar`, and what their owner knows."""
    folder = tmp_path_factory.mktemp("frozen")
    return folder, unpack(RELEASES[-1], folder)


@pytest.fixture
def backup(frozen):
    return frozen[0] / "backup.tar"


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    unpack(RELEASES[-1], folder)
    with Server(folder) as server:
        yield server
