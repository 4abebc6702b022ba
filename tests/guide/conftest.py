import os

import pytest

from tests.support.server import Server


@pytest.fixture(scope="package")
def veraproof(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("guide")) as server:
        yield server.migrated().start(
            VERAPROOF_WEBHOOK_ALLOW_HOSTS="127.0.0.1", VERAPROOF_RATE_LIMITS="auth=100/m"
        )


@pytest.fixture
def environment(veraproof):
    """For a partner's own process, which must reach loopback without a proxy."""
    return {**os.environ, "VERAPROOF_URL": veraproof.url, "no_proxy": "*"}
