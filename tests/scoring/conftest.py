import functools
from pathlib import Path

import pytest

import sessions_app
from tests.scoring.devices import Take
from tests.support.renders import render

SAMPLES = Path(sessions_app.__file__).parent / "capture" / "samples"


@pytest.fixture(scope="session")
def genuine():
    return SAMPLES / "genuine" / "video.webm", SAMPLES / "genuine" / "imu.json"


@pytest.fixture(scope="session")
def forged():
    return SAMPLES / "forged" / "video.webm", SAMPLES / "forged" / "imu.json"


@pytest.fixture(scope="session")
def rendered(tmp_path_factory):
    """Renders each capture once. H.264 is the quickest to write."""

    @functools.cache
    def files(kind, seed=0, **conditions):
        return render(tmp_path_factory.mktemp(kind), kind, seed, **{"codec": "h264"} | conditions)

    return files


@pytest.fixture(scope="session")
def sample(genuine):
    return Take(*genuine)


@pytest.fixture(scope="session")
def take(rendered):
    return functools.cache(lambda *args, **conditions: Take(*rendered(*args, **conditions)))
