from datetime import UTC, datetime

import pytest
import time_machine

from tests.support.cast import client_for_key
from tests.team.calls import audited

KEYS, PAGE, SESSIONS = "/api/v1/api-keys", "/dashboard/api-keys", "/api/v1/sessions"


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel(datetime(2030, 1, 1, 12, tzinfo=UTC), tick=False) as traveller:
        yield traveller


def make(partner, **values):
    return partner.client.post(KEYS, {"environment": "sandbox", **values})


def limits(server, times):
    answers = [server.get(SESSIONS) for _ in range(times)]
    return [(a.status_code, a["X-RateLimit-Limit"], a["X-RateLimit-Remaining"]) for a in answers]


def test_a_key_does_only_what_its_scopes_name(owner):
    key = make(owner, scopes=[" Sessions:Read", "sessions:read"]).json()

    assert key["scopes"] == ["sessions:read"]
    assert client_for_key(key).get(SESSIONS).status_code == 200
    assert "lacks the scope sessions:write" in client_for_key(key).post(SESSIONS).json()["detail"]


def test_a_developers_key_never_sees_faces(owner):
    developer = owner.add_teammate("Developer")

    make(developer)
    developer.pages.post(PAGE, {"environment": "sandbox"})
    developer.pages.post("/dashboard/checklist/key")
    for scope in ("faces:read", "reviews:write", "sessions:redact"):
        refused = make(developer, scopes=["sessions:read", scope])
        assert (refused.status_code, scope in refused.text) == (403, True)
        form = {"environment": "sandbox", "scopes": scope}
        assert developer.pages.post(PAGE, form).status_code == 400

    held = [key["scopes"] for key in owner.client.get(KEYS).json()]
    assert held == [["sessions:read", "sessions:write", "evidence:write"]] * 3
    assert "faces:read" not in developer.pages.get(PAGE).text


@pytest.mark.parametrize(
    ("field", "values"),
    [
        ("scopes", [[], ["account"], "sessions:read", [None], ["sessions:read"] * 99]),
        ("rate_limit", [0, 1.5, True, "many", 10**20]),
        ("name", ["x" * 101, 5, "a\x00b", "a\x1bb", None]),
        ("expires_at", ["2029-12-31", "03/04/2031", "soon", 5, "9999-12-31", "2030-01-02T25:00"]),
    ],
)
def test_bad_limits_are_refused_by_name(owner, field, values):
    for value in values:
        [error] = make(owner, **{field: value}).json()["errors"]
        assert error["field"].startswith(field), value


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("2030-01-01", "2030-01-01T23:59:59.999Z"),
        (" 31 Jan 2030", "2030-01-31T23:59:59.999Z"),
        ("2030-01-31 18:00", "2030-01-31T18:00:00.000Z"),
        ("2030-01-31T18:00:00+02:00", "2030-01-31T16:00:00.000Z"),
    ],
)
def test_an_expiry_is_a_moment_or_a_whole_day(owner, typed, meant):
    assert make(owner, expires_at=typed).json()["expires_at"] == meant


def test_an_expired_key_says_so_and_frees_its_place(owner, settings, clock):
    settings.MAX_ACTIVE_API_KEYS = 1
    key = make(owner, expires_at="2030-01-01T12:10:00Z").json()
    assert client_for_key(key).get(SESSIONS).status_code == 200
    assert make(owner).status_code == 403

    clock.shift(600)

    refused = client_for_key(key).get(SESSIONS)
    assert refused.status_code == 401
    assert "expired on 2030-01-01 at 12:10 UTC" in refused.json()["detail"]
    assert "expired" not in client_for_key({**key, "api_secret": "wrong"}).get(SESSIONS).text
    assert make(owner).status_code == 201
    assert "Expired" in owner.pages.get(PAGE).text


def test_a_key_over_its_own_limit_spends_none_of_the_accounts(owner, clock):
    server = client_for_key(make(owner, rate_limit=2).json())

    assert limits(server, 4) == [(200, "2", "1"), (200, "2", "0"), *[(429, "2", "0")] * 2]
    assert limits(owner.client, 1) == [(200, "1000", "997")]
    clock.shift(int(server.get(SESSIONS)["Retry-After"]))
    assert limits(server, 1) == [(200, "2", "1")]


def test_a_keys_limit_never_raises_the_accounts(owner, settings):
    settings.RATE_LIMITS = {**settings.RATE_LIMITS, "sessions_read": "1/m"}
    server = client_for_key(make(owner, rate_limit=50).json())

    assert limits(server, 2) == [(200, "1", "0"), (429, "1", "0")]


def test_only_the_name_changes_and_each_change_is_audited(owner):
    key = make(owner, name="Old", rate_limit=5).json()
    url = f"{KEYS}/{key['key_id']}"

    assert owner.client.patch(url, {"name": " New\nname "}).json()["name"] == "New name"
    refused = owner.client.patch(url, {"name": "Other", "scopes": ["faces:read"]})
    assert refused.json()["errors"][0]["field"] == "scopes"
    owner.client.delete(url)
    owner.client.delete(url)

    assert owner.client.get(KEYS).json()[0]["name"] == "New name"
    entries = {action: details for action, _, details in audited("api_key")}
    assert len(audited("api_key")) == 3
    assert entries.keys() == {"api_key.created", "api_key.renamed", "api_key.revoked"}
    assert entries["api_key.created"]["rate_limit"] == 5


def test_the_form_sets_every_limit_and_takes_no_ticks_for_no_scopes(owner):
    form = {"environment": "sandbox", "offers_scopes": "True", "name": "Nightly export"}
    form |= {"expires_at": "2030-02-01", "rate_limit": "30"}
    assert "Choose at least one scope." in owner.pages.post(PAGE, form).text

    owner.pages.post(PAGE, {**form, "scopes": ["sessions:redact"]})

    [key] = owner.client.get(KEYS).json()
    assert (key["name"], key["scopes"]) == ("Nightly export", ["sessions:redact"])
    assert (key["expires_at"], key["rate_limit"]) == ("2030-02-01T23:59:59.999Z", 30)
