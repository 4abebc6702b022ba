import io
import signal

import pytest
from django.core.management import call_command

from tests.sessions.conftest import clock  # noqa: F401


@pytest.fixture
def root(tmp_path):
    return tmp_path / "trial"


@pytest.fixture
def export(owner, root, settings):
    settings.RATE_LIMITS = {}

    def run(*flags, tenant=owner.email):
        run.said = io.StringIO()
        call_command("captures", "export", str(root), "--tenant", tenant, *flags, stdout=run.said)
        return run.said.getvalue()

    handler = signal.getsignal(signal.SIGTERM)
    yield run
    signal.signal(signal.SIGTERM, handler)
