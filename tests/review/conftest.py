from datetime import UTC, datetime

import pytest
import time_machine


@pytest.fixture(autouse=True)
def _no_rate_limits(settings):
    settings.RATE_LIMITS = {}


@pytest.fixture
def clock():
    with time_machine.travel(datetime.now(UTC), tick=False) as traveller:
        yield traveller


@pytest.fixture
def reviewer(owner):
    return owner.add_teammate("Reviewer")
