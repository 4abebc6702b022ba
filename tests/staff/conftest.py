import pytest

from tests.staff.rows import add_tenant


@pytest.fixture
def partner(db, settings):
    settings.WEBHOOK_ALLOW_HOSTS = ["127.0.0.1:9"]
    return add_tenant()
