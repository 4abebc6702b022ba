from datetime import UTC, datetime

import pytest
import time_machine

from core.jobs import registry


@pytest.fixture
def clock():
    with time_machine.travel(datetime.now(UTC), tick=False) as traveller:
        yield traveller


@pytest.fixture
def define(monkeypatch):
    """Registers the only kind of job that the test knows."""
    for name in list(registry.kinds):
        monkeypatch.delitem(registry.kinds, name)

    def define(work=lambda **arguments: None, **options):
        return registry.register(registry.JobKind("test.job", work, **options))

    yield define
    registry.kinds.pop("test.job", None)
