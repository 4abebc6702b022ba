from datetime import UTC, datetime

import pytest
import time_machine

from sessions_app.capture import challenges, sample_captures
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


@pytest.fixture
def lucky_challenge(monkeypatch):
    """The dice fall on the very challenge that the genuine sample follows."""
    monkeypatch.setattr(challenges, "issue", lambda: sample_captures.load("genuine").challenge)
