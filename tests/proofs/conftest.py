import json

import pytest

from tests.proofs.stories import unreadable
from tests.sessions.conftest import clock as clock
from veraproof.cli import main


@pytest.fixture
def ended(owner, clock):
    return unreadable(owner, clock, bind_to={"email": "Ada@Example.com"})


@pytest.fixture
def verify(tmp_path, capsys):
    """Runs the command on a proof or on a file's bytes. Gives its exit code and what it printed."""

    def run(proof, *options):
        path = tmp_path / "proof.json"
        path.write_bytes(proof if isinstance(proof, bytes) else json.dumps(proof).encode())
        code = main(["verify-proof", str(path), *map(str, options)])
        return code, "".join(capsys.readouterr())

    return run
