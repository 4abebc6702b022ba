import threading

import pytest

from scoring.networks import model_dir
from tests.networks.mirror import Mirror


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("VERAPROOF_MODEL_DIR", str(tmp_path / "data" / "models"))
    return model_dir()


@pytest.fixture
def mirror(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Mirror() as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.closing.set()
        server.shutdown()
