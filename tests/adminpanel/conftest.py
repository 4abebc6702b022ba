import pytest

from accounts.models import Role
from tests.analytics.history import moment
from tests.support.cast import Partner


@pytest.fixture(autouse=True)
def _noon(time_machine):
    time_machine.move_to(moment("2028-03-01T12:00"), tick=False)


class Master(Partner):
    def read(self, route, **query):
        self.log_in()
        response = self.client.get(f"/api/v1/admin/{route}", query)
        assert response.status_code == 200, response.content
        return response.json()


@pytest.fixture
def master(db):
    return Master("master@example.net", Role.MASTER_ADMIN)
