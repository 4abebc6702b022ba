import io
import json
import zipfile

import pytest
from django.core.management import CommandError, call_command
from django_scopes import scopes_disabled

from sessions_app.proofs import documents
from sessions_app.proofs.models import GuessCount, Proof, SigningKey
from sessions_app.proofs.services import keys
from sessions_app.proofs.services.exporting import signed_afresh
from tests.jobs.threads import at_once
from tests.proofs.stories import KEYS, MATCH, proof_of, redact, share, unreadable
from tests.sessions.stories import evidence_path
from tests.staff.acting import act as act
from veraproof.cli import main

WHY, WHAT_TO_DO = "has been withdrawn", "Ask the business for a new copy"


def key_of(proof):
    return proof["signature"]["key_id"]


def claims(proof):
    return {name: proof[name] for name in proof.keys() - {"signature", "issued_at"}}


def withdraw(proof):
    call_command("withdraw_proof_key", key_of(proof))


def forge(proof):
    """What the holder of the leaked key can do."""
    return documents.sign(proof | {"verdict": "pass"}, keys.private_half(keys.current_key()))


@scopes_disabled()
def stored():
    return list(Proof.objects.values())


def exported_proof(owner):
    content = b"".join(owner.client.get("/api/v1/account/export").streaming_content)
    row = json.loads(zipfile.ZipFile(io.BytesIO(content)).read("proofs/proofs.jsonl"))
    proof = json.loads(row["document"])
    assert row["key_id"] == key_of(proof)
    return proof


def test_withdrawing_the_current_key_rotates_and_publishes_only_its_id(ended, anonymous, capsys):
    leaked = keys.current_key()

    for state in ("is withdrawn", "was already withdrawn"):
        call_command("withdraw_proof_key", leaked.pk.upper())
        assert f"{leaked.pk} {state}" in capsys.readouterr().out

    published = anonymous.get(KEYS)
    assert [key["key_id"] for key in published.json()["keys"]] == [keys.current_key().pk]
    assert [key["key_id"] for key in published.json()["withdrawn_keys"]] == [leaked.pk]
    assert leaked.public_key not in published.text
    assert SigningKey.objects.get(pk=leaked.pk).encrypted_private_key == ""


def test_withdrawing_a_retired_key_leaves_the_others_alone(ended, owner, clock, verify):
    oldest = proof_of(ended)
    keys.rotate_key()
    other = unreadable(owner, clock)
    retired, current = proof_of(other), keys.rotate_key()

    withdraw(oldest)

    assert (keys.current_key(), proof_of(other)) == (current, retired)
    assert [verify(proof)[0] for proof in (oldest, retired)] == [1, 0]


def test_an_unknown_key_changes_nothing(db):
    key = keys.current_key()
    with pytest.raises(CommandError, match=f"no key 'typo'.*{key.pk}"):
        call_command("withdraw_proof_key", "typo")
    assert (keys.current_key(), keys.key_list().withdrawn_ids) == (key, [])


def test_the_command_line_knows_the_command(capsys):
    assert main(["help", "withdraw-proof-key"]) == 0
    assert "KEY_ID" in capsys.readouterr().out
    with pytest.raises(SystemExit):
        main(["withdraw-proof-key"])
    assert "required: KEY_ID" in capsys.readouterr().err


def test_staff_withdraw_a_key_once(act):
    leaked = keys.current_key()

    assert "Withdrawn. Proofs are signed with" in act("withdraw", leaked)
    assert "already withdrawn" in act("withdraw", leaked)
    assert (keys.key_list().withdrawn_ids, SigningKey.objects.count()) == ([leaked.pk], 2)


def test_every_check_refuses_the_key_and_says_why(ended, outsider, anonymous, verify):
    honest, old_list = proof_of(ended), anonymous.get(KEYS).text
    forged = forge(honest)
    assert verify(forged)[0] == 0

    withdraw(honest)

    new_list = anonymous.get(KEYS).text
    for proof in (honest, forged):
        match = outsider.client.post(MATCH, {"proof": proof, "email": "ada@example.com"})
        page = outsider.pages.post("/dashboard/proofs/check", {"proof": json.dumps(proof)})
        answers = [
            verify(proof),
            verify(proof, "--key", new_list),
            verify(proof, "--key", old_list, "--key", new_list),
            (match.status_code, match.text),
            (page.status_code, page.text),
        ]
        assert [code for code, _ in answers] == [1, 1, 1, 400, 400]
        assert all(WHY in text and WHAT_TO_DO in text for _, text in answers)
    with scopes_disabled():
        assert not GuessCount.objects.exists()


@pytest.mark.parametrize("withdrawn", [None, "abc", ["abc"], [{}]])
def test_a_damaged_list_of_withdrawals_is_not_ignored(withdrawn, ended, anonymous, verify):
    damaged = anonymous.get(KEYS).json() | {"withdrawn_keys": withdrawn}
    code, output = verify(proof_of(ended), "--key", json.dumps(damaged))
    assert (code, "NOT CHECKED" in output) == (1, True)


@pytest.mark.parametrize("way", ["api", "dashboard", "link", "export"])
def test_a_stored_proof_is_served_signed_afresh(way, ended, owner, outsider, clock, client, verify):
    old, url, before = proof_of(ended), share(ended)["url"], stored()
    clock.shift(60)
    withdraw(old)
    assert stored() == before

    new = {
        "api": lambda: proof_of(ended),
        "dashboard": lambda: owner.pages.get(f"{evidence_path(ended)}/proof").json(),
        "link": lambda: client.get(f"{url}/download").json(),
        "export": lambda: exported_proof(owner),
    }[way]()

    assert (claims(new), key_of(new)) == (claims(old), keys.current_key().pk)
    assert new["issued_at"] > old["issued_at"]
    assert verify(new, "--key", client.get(KEYS).text)[0] == 0
    question = {"proof": new, "email": "ada@example.com"}
    assert outsider.client.post(MATCH, question).json() == {"matches": True}
    clock.shift(60)
    assert proof_of(ended) == new
    assert key_of(new) in client.get(url).text


def test_a_forgery_in_the_table_is_not_given_a_new_signature(ended):
    honest = proof_of(ended)
    with scopes_disabled():
        Proof.objects.update(document=json.dumps(forge(honest)))
    withdraw(honest)

    assert claims(proof_of(ended)) == claims(honest)


def test_a_link_refuses_a_document_of_a_withdrawn_key(ended, client):
    old, url = proof_of(ended), share(ended)["url"]
    withdraw(old)
    with scopes_disabled():
        Proof.objects.update(key=keys.current_key())

    for answer in (client.get(url), client.get(f"{url}/download")):
        assert (answer.status_code, WHY in answer.text) == (409, True)


def test_a_proof_waits_while_the_current_key_is_unreadable(ended, owner, client, verify):
    old, url = proof_of(ended), share(ended)["url"]
    withdraw(old)
    SigningKey.objects.update(encrypted_private_key="under another secret key")

    assert ended.read("/proof").status_code == 503
    for answer in (client.get(url), client.get(f"{url}/download")):
        assert (answer.status_code, WHY in answer.text) == (503, True)
    assert exported_proof(owner) == old
    keys.rotate_key()
    assert verify(proof_of(ended))[0] == 0


def test_an_export_brings_no_redacted_proof_back(ended, owner):
    withdraw(proof_of(ended))
    rows = stored()
    redact(owner, ended)

    assert (list(signed_afresh(rows)), stored()) == ([], [])


def test_withdrawals_and_readers_at_once_make_one_key_and_one_proof(transactional_db, ended):
    leaked = keys.current_key()

    assert sorted(at_once(*[lambda: keys.withdraw_key(leaked)] * 3)) == [False, False, True]
    first, *others = at_once(*[lambda: proof_of(ended)] * 3)

    assert (others, key_of(first)) == ([first] * 2, keys.current_key().pk)
    assert SigningKey.objects.count() == 2
