import pytest

from tests.sessions.conftest import clock, lucky_challenge
from tests.webhooks.conftest import listen, network, receiver

__all__ = ["clock", "listen", "lucky_challenge", "network", "receiver"]


@pytest.fixture(autouse=True)
def _own_storage(settings, tmp_path, transactional_db):
    """Files are deleted once a transaction commits, so these tests commit."""
    settings.MEDIA_ROOT = tmp_path / "media"
