from datetime import UTC, datetime

import pytest
import time_machine

from tests.sessions.phone import Phone


@pytest.fixture
def clock():
    """Stands still until a test shifts it, so a busy machine misses no deadline."""
    with time_machine.travel(datetime.now(UTC).replace(microsecond=0), tick=False) as traveller:
        yield traveller


@pytest.fixture
def phone(clock, owner):
    """On a sandbox session."""
    return Phone(owner.key_client("sandbox"), clock)


@pytest.fixture
def production_phone(clock, owner):
    return Phone(owner.key_client("production"), clock)
