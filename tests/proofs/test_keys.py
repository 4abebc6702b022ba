from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.core.management import call_command
from django.db import connections
from rest_framework.test import APIClient

from sessions_app.proofs.models import SigningKey
from sessions_app.proofs.services import keys
from tests.proofs.stories import KEYS, proof_of, unreadable
from tests.staff.acting import act as act


def test_an_old_proof_verifies_after_a_rotation(ended, owner, clock, anonymous, verify):
    old = proof_of(ended)
    call_command("rotate_proof_key")
    new = proof_of(unreadable(owner, clock))

    published = anonymous.get(KEYS)
    assert [(key["key_id"], bool(key["retired_at"])) for key in published.json()["keys"]] == [
        (new["signature"]["key_id"], False),
        (old["signature"]["key_id"], True),
    ]
    assert proof_of(ended) == old
    for proof in (old, new):
        assert verify(proof)[0] == verify(proof, "--key", published.text)[0] == 0
    current, retired = SigningKey.objects.all()
    assert retired.encrypted_private_key == ""
    assert keys.private_half(current).private_bytes_raw().hex() not in str(vars(current))


def test_staff_rotate_the_current_key_only(act):
    first = keys.current_key()

    assert "The new key is" in act("rotate", first)
    assert "already retired" in act("rotate", first)
    assert SigningKey.objects.count() == 2


def test_first_use_from_many_connections_makes_one_key(transactional_db):
    together = Barrier(6)

    def fetch(_):
        try:
            together.wait()
            return APIClient().get(KEYS).text
        finally:
            connections.close_all()

    with ThreadPoolExecutor(6) as pool:
        assert len(set(pool.map(fetch, range(6)))) == 1
    assert SigningKey.objects.count() == 1


def test_an_unreadable_key_costs_no_verdict_and_a_rotation_mends_it(owner, clock, verify):
    keys.current_key()
    SigningKey.objects.update(encrypted_private_key="under another secret key")
    phone = unreadable(owner, clock)

    assert phone.read().json()["verdict"] == "inconclusive"
    answer = phone.read("/proof")
    assert (answer.status_code, "rotate-proof-key" in answer.text) == (503, True)
    call_command("rotate_proof_key")
    assert verify(proof_of(phone))[0] == 0
