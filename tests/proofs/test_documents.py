import base64
import copy
import hashlib
import json
import os
import subprocess
import sys

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from hypothesis import given
from hypothesis import strategies as st

from sessions_app.proofs import documents, public_keys
from sessions_app.proofs.examples import PROOF
from sessions_app.proofs.serializers import ProofSerializer
from tests.proofs.stories import KEYS, proof_of, scored
from tests.sessions.phone import Phone, sample_files
from tests.staff.rows import everything

PRIVATE = Ed25519PrivateKey.from_private_bytes(bytes(range(32)))
KEY = public_keys.to_text(PRIVATE.public_key())
SIGNED = documents.sign(PROOF | {"words": "Grüße, “ok”", "numbers": [1.0, 1e-7, 1e20]}, PRIVATE)
TEXT = documents.pretty(SIGNED)


def places(value, path=()):
    yield path, value
    if isinstance(value, dict | list):
        for step in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[step], (*path, step))


def others(value):
    match value:
        case bool():
            return [not value, int(value)]
        case int() | float():
            return [value + 1e-9, str(value)]
        case str():
            return [value + " ", value[:-1] + ("0" if value[-1] != "0" else "1"), None]
    return [0, ""]


def forgeries(proof):
    def at(path):
        forged = place = copy.deepcopy(proof)
        for step in path:
            place = place[step]
        return forged, place

    for path, value in places(proof):
        if isinstance(value, dict | list):
            forged, place = at(path)
            place.update(added=None) if isinstance(value, dict) else place.append(None)
            yield forged
        if path:
            forged, parent = at(path[:-1])
            del parent[path[-1]]
            yield forged
            for other in others(value):
                forged, parent = at(path[:-1])
                parent[path[-1]] = other
                yield forged


def test_a_proof_tells_what_happened_and_no_field_can_be_touched(owner, clock, verify):
    phone = scored(owner, clock, metadata={"name": "Ada Lovelace"})
    (stored,) = everything("proofs.Proof")
    proof, results = proof_of(phone), phone.read("/results").json()

    assert proof == json.loads(stored.document)
    assert list(proof) == list(ProofSerializer().fields) == list(PROOF)
    assert (proof["verdict"], proof["environment"], proof["is_sample"]) == ("pass", "sandbox", True)
    assert proof["engine_version"] == results["engine_version"]
    assert [check | {"explanation": ""} for check in proof["checks"]] == [
        check | {"explanation": ""} for check in results["checks"]
    ]
    assert proof["challenge"]["prompts"] == phone.attempt["prompts"]
    video, imu = (hashlib.sha256(each).hexdigest() for each in sample_files("genuine"))
    assert (proof["capture"]["video_sha256"], proof["capture"]["imu_sha256"]) == (video, imu)
    assert proof["consent"] == phone.read().json()["consent"]
    assert "Lovelace" not in stored.document
    code, printed = verify(proof)
    assert (code, "TEST ONLY" in printed) == (0, True)

    trusted = [public_keys.from_text(stored.key.public_key)]
    forged = list(forgeries(proof))
    assert len(forged) > 300
    for each in forged:
        with pytest.raises(documents.InvalidProof):
            documents.verify(documents.parse(json.dumps(each)), trusted)
    assert verify(proof | {"environment": "production"})[0] == 1


def test_a_session_with_no_capture_has_no_proof(owner, clock):
    phone = Phone(owner.client, clock)
    assert "not complete" in phone.read("/proof").json()["detail"]
    phone.post("/cancel")
    answer = phone.read("/proof")
    assert (answer.status_code, "without a capture" in answer.text) == (404, True)


def test_the_signed_bytes_are_as_documented():
    proof = {"b": [1.0, 1e-7, "é\n"], "signature": {"value": "00", "key_id": "k"}, "a": None}

    expected = '{"a":null,"b":[1,1e-7,"é\\n"],"signature":{"key_id":"k"}}'
    assert documents.signed_bytes(proof) == expected.encode()


RESAVED = {
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16-be": TEXT.encode("utf-16-be"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "sorted and escaped": json.dumps(SIGNED, sort_keys=True).encode(),
    "javascript": TEXT.replace("1.0,", "1,").replace("1e+20", "1" + "0" * 20).encode(),
    "all floats": json.dumps(json.loads(TEXT, parse_int=float)).encode(),
}
DAMAGED = {
    "twice": TEXT.replace("{", '{"verdict": "fail",', 1).encode(),
    "UTF-8": TEXT.encode("cp1252"),
    "not valid JSON": TEXT[:-9].encode(),
    "empty": b" \n",
    "not a JSON object": b"[]",
    "not a proof": b"{}",
    "nested": b"[" * 100_000,
    "larger": b" " * 200_000,
    "changed after": TEXT.replace("1.0,", "NaN,").encode(),
    "does not fit": TEXT.replace("Grüße", "\\ud800").encode(),
    "lower-case": TEXT.replace(value := SIGNED["signature"]["value"], value.upper()).encode(),
}


@pytest.mark.parametrize("way", RESAVED)
def test_a_file_that_was_saved_again_verifies(way, verify):
    assert verify(RESAVED[way], "--key", KEY)[0] == 0


@pytest.mark.parametrize("cause", DAMAGED)
def test_a_damaged_file_is_refused_with_its_cause(cause, verify):
    code, printed = verify(DAMAGED[cause], "--key", KEY)
    assert (code, cause in printed) == (1, True)


@given(st.floats(allow_nan=False, allow_infinity=False), st.text())
def test_any_number_and_text_survive_the_canonical_form(number, text):
    proof = documents.sign({"value": number, "text": text}, PRIVATE)
    again = documents.parse(documents.signed_bytes(proof)) | {"signature": proof["signature"]}
    documents.verify(again, [PRIVATE.public_key()])


def test_a_key_is_taken_in_each_published_form(ended, anonymous, verify, tmp_path):
    proof, published = proof_of(ended), anonymous.get(KEYS)
    (entry,) = published.json()["keys"]
    for text in (entry["public_key"], entry["public_key_pem"], published.text, json.dumps(entry)):
        assert verify(proof, "--key", text)[0] == 0
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            (tmp_path / "key").write_text(f"{text}\n", encoding=encoding, newline="\r\n")
            assert verify(proof, "--key", tmp_path / "key")[0] == 0
    for wrong in (KEY, "", "absent.pem", "[]", '{"keys": 5}', base64.b64encode(b"short").decode()):
        assert verify(proof, "--key", wrong)[0] == 1


def test_a_key_inside_the_proof_counts_for_nothing(ended, verify, tmp_path):
    forged = documents.sign(proof_of(ended) | {"verdict": "pass", "public_key": KEY}, PRIVATE)

    assert "not among the trusted" in verify(forged)[1]
    assert verify(forged, "--key", tmp_path / "proof.json")[0] == 1


def test_offline_it_needs_no_installation_and_leaves_nothing(tmp_path):
    def run(*options):
        command = [sys.executable, "-m", "veraproof", "verify-proof", "-", *options]
        env = os.environ | {"VERAPROOF_DATA_DIR": str(tmp_path / "data"), "DATABASE_URL": ""}
        return subprocess.run(command, input=TEXT.encode(), env=env, capture_output=True)

    assert run("--key", KEY).returncode == 0
    assert list(tmp_path.iterdir()) == []
    without_key = run()
    assert (without_key.returncode, b"--key" in without_key.stderr) == (1, True)
    assert list(tmp_path.iterdir()) == []
