"""What the tests keep between runs is never stale or partial."""

import pytest

from tests.support.kept import CHECKOUT, Kept
from tests.support.renders import simulator_sources


@pytest.fixture
def source(tmp_path):
    (tmp_path / "source.py").write_text("one")
    return tmp_path / "source.py"


def fetch(source, key, text):
    def make(folder):
        (folder / "file").write_text(text or "partial")
        if not text:
            raise InterruptedError

    Kept("files", [source], source.parent / "cache").copy(key, make, source.parent / "copy")
    return (source.parent / "copy" / "file").read_text()


def test_a_file_is_made_once_for_each_key_and_state_of_its_source(source):
    assert fetch(source, "a", "first") == fetch(source, "a", "second") == "first"
    assert fetch(source, "b", "third") == "third"

    source.write_text("two")

    assert fetch(source, "a", "fourth") == "fourth"
    assert len(list(source.parent.glob("cache/files/*"))) == 1


def test_an_interrupted_file_is_made_again(source):
    with pytest.raises(InterruptedError):
        fetch(source, "a", None)

    assert fetch(source, "a", "whole") == "whole"


def test_renders_depend_on_what_the_simulator_imports():
    expected = {CHECKOUT / "benchmarks/simulator/render.py", CHECKOUT / "scoring/challenge.py"}

    assert expected <= set(simulator_sources())
