"""`veraproof verify-proof`. With --key it loads no Django, so it needs no installation."""

import argparse
import os
import sys
from collections.abc import Callable
from pathlib import Path

from sessions_app.proofs import documents, public_keys
from sessions_app.proofs.public_keys import KeyList

MAX_KEY_BYTES = 4 * 1024 * 1024
SHOWN = ("verdict", "environment", "subject", "completed_at", "session_id", "engine_version")


class CannotCheck(Exception):
    """No fault of the proof's."""


def main(arguments: list[str], installed_keys: Callable[[], KeyList]) -> int:
    options = _parser().parse_args(arguments)
    try:
        proof = documents.parse(_read(options.file, documents.MAX_BYTES))
        lists = [_keys_in(each) for each in options.key] or [installed_keys()]
        documents.verify(
            proof,
            [key for each in lists for key in each.trusted],
            [key_id for each in lists for key_id in each.withdrawn_ids],
        )
    except documents.InvalidProof as error:
        print(f"NOT VALID. {error}", file=sys.stderr)
        return 1
    except CannotCheck as error:
        print(f"NOT CHECKED. {error}", file=sys.stderr)
        return 1
    print(f"VALID. Signed with the key {proof['signature']['key_id']}, and unchanged since.")
    for name in SHOWN:
        print(f"  {name:<15} {proof[name]}")
    if documents.is_test(proof):
        source = "a simulated sample" if proof["is_sample"] else "the sandbox"
        print(f"TEST ONLY. It comes from {source} and says nothing about a real customer.")
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="veraproof verify-proof",
        description="Check a proof's signature. Exits 0 if it is valid, whatever its verdict, "
        "and otherwise 1.",
    )
    parser.add_argument("file", metavar="FILE", help="the proof, or - for standard input")
    parser.add_argument(
        "--key",
        action="append",
        default=[],
        help="check offline against this key, not this installation's: its published text, a "
        "PEM or the list from /api/v1/proofs/keys, given directly or as a file. Only the list "
        "tells which keys have been withdrawn",
    )
    return parser


def _read(name: str, limit: int) -> bytes:
    if name == "-":
        return sys.stdin.buffer.read(limit + 1)
    try:
        with Path(name).open("rb") as file:
            return file.read(limit + 1)
    except OSError as error:
        raise CannotCheck(f"Cannot read {name}: {error.strerror}.") from None


def _keys_in(given: str) -> KeyList:
    is_file = os.path.exists(given)  # noqa: PTH110 (Path.exists raises on a long text)
    try:
        return public_keys.read(_read(given, MAX_KEY_BYTES) if is_file else os.fsencode(given))
    except public_keys.InvalidKey:
        what = "The file given with --key holds no" if is_file else "--key is neither a file nor an"
        raise CannotCheck(
            f"{what} Ed25519 public key. Give a `public_key` from /api/v1/proofs/keys, a PEM, or "
            "that whole list."
        ) from None
