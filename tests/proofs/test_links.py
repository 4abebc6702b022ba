from datetime import timedelta

import pytest
from django.utils import timezone
from django_scopes import scopes_disabled

from accounts.models import Tenant
from core.logs import redact as redact_log
from sessions_app.proofs.models import Proof
from sessions_app.proofs.services import exported
from sessions_app.proofs.services.links import MAX_ACTIVE_LINKS
from tests.proofs.rows import audited, every_row
from tests.proofs.stories import MATCH, links_path, proof_of, redact, share, unreadable
from tests.sessions.phone import Phone
from tests.sessions.stories import MARKUP, evidence_path
from tests.staff.rows import everything


def test_a_link_shows_the_proof_until_it_is_revoked(ended, owner, client, verify):
    link = share(ended, label="For the bank")
    url, token = link["url"], link["url"].rpartition("/")[2]

    page, file = client.get(url), client.get(f"{url}/download")
    assert "Verdict: inconclusive" in page.text
    assert "Unchanged since signing" in page.text
    assert "For the bank" not in page.text
    assert file.json() == proof_of(ended)
    assert verify(file.content)[0] == 0
    for answer in (page, file):
        assert "noindex" in answer["X-Robots-Tag"]
        assert (answer["Cache-Control"], answer["Referrer-Policy"]) == ("no-store", "no-referrer")
    assert token not in every_row() + redact_log(f"GET {url}/download")
    (listed,) = ended.partner.get(links_path(ended)).json()["links"]
    assert listed["last_opened_at"]
    assert "url" not in listed

    for _ in range(2):
        assert ended.partner.delete(f"{links_path(ended)}/{link['link_id']}").status_code == 204
    assert client.get(f"{url}/download").status_code == 404
    assert client.get(url).text == client.get("/proof/unknown").text
    assert [entry.action for entry in audited(owner, "proof_link")] == [
        "proof_link.created",
        "proof_link.revoked",
    ]


def test_a_link_expires(ended, clock, client):
    brief, lasting = share(ended, expires_in_days=1), share(ended)
    clock.shift(timedelta(days=1, seconds=-1))
    assert client.get(brief["url"]).status_code == 200
    clock.shift(1)
    assert [client.get(link["url"]).status_code for link in (brief, lasting)] == [404, 200]


@pytest.mark.parametrize("days", [0, -1, 10**12, "soon"])
def test_a_senseless_expiry_is_refused(days, ended):
    answer = ended.partner.post(links_path(ended), {"expires_in_days": days})
    assert answer.json()["errors"][0]["field"] == "expires_in_days"


def test_links_need_a_proof_and_are_limited(ended, owner, clock):
    assert owner.client.post(links_path(Phone(owner.client, clock))).status_code == 404
    for _ in range(MAX_ACTIVE_LINKS):
        share(ended)
    assert ended.partner.post(links_path(ended)).status_code == 409


def test_a_suspended_tenants_links_stop(ended, client):
    url = share(ended)["url"]
    Tenant.objects.update(suspended_at=timezone.now())
    assert client.get(url).status_code == 404


def test_the_page_owns_up_to_a_sandbox_and_to_a_changed_row(owner, clock, client):
    url = share(unreadable(owner, clock, "sandbox"))["url"]
    assert "Test verdict" in client.get(url).text

    with scopes_disabled():
        Proof.objects.update(document=Proof.objects.get().document.replace("sandbox", "production"))
    page = client.get(url).text
    assert "This proof is not valid" in page
    assert "inconclusive" not in page


def test_the_dashboard_makes_a_link_shows_it_once_and_revokes_it(ended, owner, client):
    path = f"{evidence_path(ended)}/proof/links"
    made = owner.pages.post(path, {"label": MARKUP, "expires_in_days": ""}, follow=True)
    url = made.context["created"]["url"]

    assert MARKUP not in made.text
    assert url not in owner.pages.get(path).text
    assert "Revoke" not in owner.add_teammate("Viewer").pages.get(path).text
    assert client.get(url).status_code == 200
    owner.pages.post(f"{path}/{made.context['links'][0].pk}/revoke")
    assert client.get(url).status_code == 404


def test_a_redaction_leaves_nothing_to_show_or_match(ended, owner, outsider, client):
    proof, url = proof_of(ended), share(ended)["url"]
    with scopes_disabled():
        export = exported(everything("sessions_app.Session")[0])
    assert (export["proof"], len(export["consents"])) == (proof, 3)

    redact(owner, ended)

    answer = ended.read("/proof")
    assert (answer.status_code, "redacted" in answer.text) == (410, True)
    assert ended.partner.post(links_path(ended)).status_code == 410
    assert client.get(url).status_code == 404
    question = {"proof": proof, "email": "ada@example.com"}
    assert outsider.client.post(MATCH, question).json() == {"matches": False}
    assert "were removed" in owner.pages.get(evidence_path(ended)).text
    for model in ("Proof", "ShareLink", "Binding"):
        assert everything(f"proofs.{model}") == []
