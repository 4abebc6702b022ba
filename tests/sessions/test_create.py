import re
from datetime import datetime, timedelta
from urllib.parse import urlsplit

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.sessions.phone import RETURN_URL, create_session

URL = "/api/v1/sessions"


def test_a_new_session_is_idle_and_lasts_fifteen_minutes(owner):
    created = create_session(owner.client)
    session = owner.client.get(f"{URL}/{created['session_id'].upper()}").json()

    assert created["session_url"].startswith("http://testserver/verify/")
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", created["expires_at"])
    lifetime = datetime.fromisoformat(created["expires_at"]) - datetime.fromisoformat(
        session["created_at"]
    )
    assert lifetime == timedelta(minutes=15)
    assert (session["state"], session["status"], session["metadata"]) == ("idle", "pending", {})
    assert session["tenant_id"] == str(owner.tenant.pk)
    unknown_so_far = (
        "tier_1_score tier_2_score final_trust_score correlation_value reasoning completed_at "
        "video_s3_key imu_data_s3_key optical_flow_s3_key verdict engine_version"
    )
    assert {session[name] for name in unknown_so_far.split()} == {None}
    assert session["attempts"] == session["checks"] == []
    assert owner.client.get(f"{URL}/{created['session_id']}/results").status_code == 404


def test_the_credentials_decide_the_environment(owner):
    assert create_session(owner.client)["environment"] == "production"
    for environment in ("sandbox", "production"):
        assert create_session(owner.key_client(environment))["environment"] == environment


def test_the_link_uses_the_public_address(owner, settings):
    settings.PUBLIC_URL = "https://verify.example"
    assert urlsplit(create_session(owner.client)["session_url"])[:2] == ("https", "verify.example")


@pytest.mark.parametrize(
    ("field", "value", "says"),
    [
        ("return_url", None, "null"),
        ("return_url", "javascript:alert(1)", "http"),
        ("return_url", "https://partner.example/" + "a" * 2048, "2048"),
        ("metadata", ["a"], "object"),
        ("metadata", "", "object"),
        ("metadata", {f"k{n}": n for n in range(11)}, "at most 10"),
        ("metadata", {"k" * 51: "v"}, "longer than 50"),
        ("metadata", {"two words": "v"}, "two words"),
        ("metadata", {"line\n": "v"}, "underscores"),
        ("metadata", {"": "v"}, "underscores"),
        ("metadata", {"k": "v" * 501}, "longer than 500"),
        ("metadata", {"k": {"inner": ["v" * 300] * 2}}, "longer than 500"),
        ("metadata", {"k": "a\x00b"}, "NUL"),
        ("environment", "sandbox", "Use a sandbox API key"),
        ("subject", "car", "face, scene"),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_bad_field_is_named(owner, field, value, says):
    response = owner.client.post(URL, {"return_url": RETURN_URL, field: value})

    assert response.status_code == 400
    [error] = response.json()["errors"]
    assert error["field"] == field
    assert says in error["message"]
    assert owner.client.get(URL).json()["total"] == 0


def test_metadata_may_fill_every_limit(owner):
    metadata = {str(n) * 50: "é" * 500 for n in range(10)}
    assert create_session(owner.client, metadata=metadata)["metadata"] == metadata


TEXT = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), max_size=40)
PLAIN = TEXT | st.integers() | st.booleans() | st.none() | st.floats(-1e9, 1e9)


@given(
    st.dictionaries(
        st.from_regex(r"[A-Za-z0-9_-]{1,50}", fullmatch=True),
        PLAIN | st.lists(st.integers(0, 99), max_size=3),
        max_size=10,
    )
)
def test_metadata_comes_back_as_sent(owner, metadata):
    session_id = create_session(owner.client, metadata=metadata)["session_id"]
    assert owner.client.get(f"{URL}/{session_id}").json()["metadata"] == metadata


def test_the_sandbox_is_capped_per_tenant_and_day(clock, owner, outsider, settings):
    settings.SANDBOX_SESSIONS_PER_DAY = 2
    sandbox = owner.key_client("sandbox")
    create_session(owner.client)
    create_session(sandbox)
    create_session(sandbox)

    refused = owner.key_client("sandbox").post(URL, {"return_url": RETURN_URL})

    assert refused.status_code == 403
    assert "2 sessions a day" in refused.json()["detail"]
    create_session(owner.client)
    create_session(outsider.key_client("sandbox"))
    clock.shift(timedelta(days=1))
    create_session(sandbox)
