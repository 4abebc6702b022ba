import pytest

from accounts.security.user_agents import name_of
from tests.security.helpers import (
    ME,
    PROFILE,
    at_once,
    audited,
    browser_of,
    is_signed_in,
    log_in,
    refresh,
    works,
)
from tests.support.queries import assert_queries_do_not_grow

FIREFOX = "Mozilla/5.0 (X11; Linux x86_64; rv:130.0) Gecko/20100101 Firefox/130.0"


def listed(partner):
    return {each["name"]: each for each in partner.client.get(f"{ME}/devices").json()["devices"]}


def test_logins_and_browsers_are_listed_and_revoked_alike(owner, outsider):
    script, browser = log_in(owner.email, agent="curl/8.5").json(), browser_of(owner, FIREFOX)
    devices = listed(owner)
    assert {name: (each["kind"], each["current"]) for name, each in devices.items()} == {
        "Unknown device": ("api", True),
        "curl": ("api", False),
        "Firefox on Linux": ("browser", False),
    }

    owner.client.delete(f"{ME}/devices/{devices['curl']['device_id']}")
    assert (works(script), refresh(script).status_code, is_signed_in(browser)) == (False, 401, True)
    url = f"{ME}/devices/{devices['Firefox on Linux']['device_id']}"
    assert [owner.client.delete(url).status_code for _ in range(2)] == [204, 404]

    assert not is_signed_in(browser)
    assert list(listed(owner)) == ["Unknown device"]
    assert (len(audited("device.revoked")), len(audited("user.signed_in"))) == (2, 2)


def test_revoking_all_others_spares_the_caller_and_their_teammates(owner):
    teammate, script = owner.add_teammate("Viewer"), log_in(owner.email).json()
    first = browser_of(owner)

    assert owner.client.post(f"{ME}/devices/revoke-others").json() == {"revoked": 2}
    assert (works(owner.tokens), works(script), is_signed_in(first)) == (True, False, False)

    second = browser_of(owner)
    second.post(f"{PROFILE}/devices/revoke-others")
    assert (works(owner.tokens), is_signed_in(second), works(teammate.tokens)) == (
        False,
        True,
        True,
    )


def test_logging_out_ends_only_that_device(owner):
    script, browser = log_in(owner.email).json(), browser_of(owner)

    assert owner.client.post("/api/v1/auth/logout").status_code == 204
    browser.post("/logout")

    assert (works(owner.tokens), refresh(owner.tokens).status_code) == (False, 401)
    assert works(script)
    assert owner.user.devices.count() == 1
    assert [entry.actor_id for entry in audited("user.signed_out")] == [owner.user.pk] * 2


def test_a_reused_refresh_token_ends_its_device_for_good(transactional_db, owner):
    other = log_in(owner.email).json()
    second = refresh(owner.tokens).json()
    third = refresh(second).json()
    assert works(third)

    assert refresh(owner.tokens).status_code == 401

    assert (works(third), refresh(third).status_code, works(other)) == (False, 401, True)
    assert len(audited("device.token_reused")) == 1


def test_racing_refreshes_have_one_winner(transactional_db, owner):
    assert sorted(at_once(4, lambda: refresh(owner.tokens).status_code)) == [200, 401, 401, 401]


def test_a_browser_that_signs_in_again_is_listed_once(owner, outsider):
    browser = browser_of(outsider, FIREFOX)
    for _ in range(2):
        browser.post("/login", {"email": owner.email, "password": owner.password})

    assert owner.user.devices.filter(kind="browser").count() == 1
    assert list(listed(outsider)) == ["Unknown device"]


def test_ended_devices_are_not_listed(owner, clock):
    browser_of(owner, FIREFOX)
    clock.shift(15 * 24 * 3600)
    owner.tokens = refresh(owner.tokens).json()
    owner.client.credentials(HTTP_AUTHORIZATION=f"Bearer {owner.tokens['access_token']}")
    assert list(listed(owner)) == ["Unknown device"]

    log_in(owner.email, agent="curl/8.5")
    owner.user.set_password("Set-by-the-operator-1")
    owner.user.save()
    owner.log_in()
    assert owner.client.get(f"{ME}/devices").json()["total"] == 1


def test_use_moves_the_time_last_seen(owner, clock):
    clock.shift(600)
    (device,) = listed(owner).values()

    assert device["last_seen_at"] > device["created_at"]


@pytest.mark.parametrize("change", ["deactivation", "deletion"])
def test_a_user_who_is_gone_has_no_access(master, change):
    browser = browser_of(master)
    master.user.is_active = False
    master.user.save() if change == "deactivation" else master.user.delete()

    assert (works(master.tokens), is_signed_in(browser)) == (False, False)
    assert browser.get("/admin/").url.startswith("/login")
    assert not is_signed_in(browser_of(master))


def test_the_pages_queries_do_not_grow(owner):
    assert_queries_do_not_grow(owner.pages, PROFILE, lambda: (owner.log_in(), browser_of(owner)))


@pytest.mark.parametrize(
    ("agent", "name"),
    [
        ("Mozilla/5.0 (Windows NT 10.0) Chrome/129 Safari/537.36 Edg/129", "Edge on Windows"),
        ("Mozilla/5.0 (Linux; Android 14) Chrome/129 Mobile Safari/537.36", "Chrome on Android"),
        ("Mozilla/5.0 (iPhone; CPU iPhone OS 18 like Mac OS X) Safari/604.1", "Safari on iPhone"),
        ("python-requests/2.32", "python-requests"),
        ("<b>", "Unknown device"),
        ("a" * 5000, "a" * 40),
    ],
    ids=range(6),
)
def test_device_names(agent, name):
    assert name_of(agent) == name
