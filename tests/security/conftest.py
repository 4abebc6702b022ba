import time

import pytest
import time_machine

from tests.security.helpers import enrol


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(time.time() // 30 * 30, tick=False) as frozen:
        yield frozen


@pytest.fixture(autouse=True)
def _no_rate_limits(settings):
    settings.RATE_LIMITS = {}


@pytest.fixture
def enrolled(owner):
    return enrol(owner)
