"""Real recordings and the networks, which are kept beside the checkout and not in it."""

from pathlib import Path

import pytest

SHARED = Path(__file__).resolve().parents[3] / "shared"
MODELS = SHARED / "models"


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the real recordings are not in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def networks():
    """For a test that needs them. Every test has them where their folder exists."""
    if not MODELS.is_dir():
        pytest.skip("the networks are not in ../shared/models")
    return MODELS


@pytest.fixture
def no_networks(monkeypatch, tmp_path_factory):
    """An empty folder in their place, also for the processes that the test starts."""
    empty = tmp_path_factory.mktemp("no-networks")
    monkeypatch.setenv("VERAPROOF_MODEL_DIR", str(empty))
    return empty


@pytest.fixture(params=["networks", "no_networks"])
def with_and_without_networks(request):
    request.getfixturevalue(request.param)
