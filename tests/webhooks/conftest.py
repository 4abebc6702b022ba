from contextlib import ExitStack
from datetime import UTC, datetime

import pytest
import time_machine

from tests.support.receiver import Receiver, fence
from tests.webhooks.hooks import Hook


@pytest.fixture(autouse=True)
def network(monkeypatch, settings):
    settings.WEBHOOK_ALLOW_HOSTS = ["127.0.0.1"]
    settings.RATE_LIMITS = {}
    state = fence(monkeypatch)
    yield state
    assert state.blocked == []


@pytest.fixture
def listen():
    with ExitStack() as stack:
        yield lambda **options: stack.enter_context(Receiver(**options))


@pytest.fixture
def receiver(listen):
    return listen()


@pytest.fixture
def hook(owner, receiver):
    return Hook(owner, receiver.url)


@pytest.fixture
def clock():
    with time_machine.travel(datetime.now(UTC), tick=False) as traveller:
        yield traveller
