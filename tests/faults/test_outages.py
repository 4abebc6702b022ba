"""One web process, whose private PostgreSQL and Redis are really stopped."""

import re
from contextlib import contextmanager

import psycopg
import pytest

from benchmarks.stack.phone import direct_session
from benchmarks.stack.product import scaled_out
from core.outages.answers import UNAVAILABLE
from core.outages.causes import Outage, outage_behind
from tests.faults.partner import PASSWORD, assert_unavailable, sign_up, started_phone
from tests.sessions.phone import RETURN_URL
from tests.support.waiting import wait_for


@pytest.fixture(scope="module")
def stack(tmp_path_factory):
    with scaled_out(tmp_path_factory.mktemp("outages"), webs=1, workers=0) as stack:
        yield stack


@pytest.fixture(scope="module")
def url(stack):
    return stack.webs[0].url


@pytest.fixture(scope="module")
def api(url):
    with sign_up(url) as http:
        yield http


@pytest.fixture
def away(api, url):
    @contextmanager
    def away(service):
        service.stop()
        try:
            yield
        finally:
            service.start()
        wait_for(lambda: api.get(f"{url}/api/v1/sessions", timeout=60).ok, timeout=30)

    return away


def create(api, url, key):
    body, headers = {"return_url": RETURN_URL}, {"Idempotency-Key": key}
    return api.post(f"{url}/api/v1/sessions", json=body, headers=headers, timeout=60)


def counts(stack):
    with stack.postgres.connect() as database:
        query = "SELECT count(*), (SELECT coalesce(sum(quota_used), 0) FROM billing_subscription)"
        return database.execute(f"{query} FROM sessions_app_session").fetchone()


@pytest.mark.parametrize("service", ["postgres", "redis"])
def test_the_api_refuses_and_then_takes_the_same_request_once(stack, api, url, away, service):
    sessions, units = counts(stack)
    with away(getattr(stack, service)):
        refused = create(api, url, service)
    assert_unavailable(refused)
    assert refused.json() == {"detail": UNAVAILABLE}
    assert create(api, url, service).status_code == 201
    assert counts(stack) == (sessions + 1, units + 1)


def test_people_get_a_page(stack, api, url, away):
    phone = started_phone(api, url)
    with direct_session() as browser:
        browser.headers["Accept"] = "text/html"
        form = browser.get(f"{url}/login", timeout=60).text
        token = re.search(r'csrfmiddlewaretoken" value="(\w+)', form)[1]
        fields = {"email": "owner@example.com", "password": PASSWORD, "csrfmiddlewaretoken": token}
        assert "/dashboard" in browser.post(f"{url}/login", data=fields, timeout=60).url
        with away(stack.postgres):
            page = browser.get(f"{url}/dashboard", timeout=60)
            part = browser.get(f"{url}/dashboard", headers={"HX-Request": "true"}, timeout=60)
            link = browser.get(f"{url}/verify/{phone.secret}", timeout=60)
        assert "/dashboard" in browser.get(f"{url}/dashboard", timeout=60).url

    for response in (page, part, link):
        assert_unavailable(response)
    assert "<h1>Temporarily unavailable</h1>" in page.text
    assert (part.text, part.headers["HX-Reswap"]) == (UNAVAILABLE, "none")
    assert "Try again in a moment." in link.text


def test_a_customer_is_served_without_redis(stack, api, url, away):
    phone = started_phone(api, url)
    with away(stack.redis):
        phone.report_phases()
        assert phone.status()["state"] in ("pan", "return")


@pytest.mark.parametrize(
    ("condition", "outage"),
    [
        ("disk_full", Outage.FULL_DISK),
        ("read_only_sql_transaction", Outage.DATABASE),
        ("too_many_connections", Outage.DATABASE),
        ("unique_violation", None),
        ("program_limit_exceeded", None),
    ],
)
def test_which_of_postgresqls_errors_are_outages(stack, condition, outage):
    with stack.postgres.connect() as database, pytest.raises(psycopg.Error) as raised:
        database.execute(f"DO $$ BEGIN RAISE {condition}; END $$")
    assert outage_behind(raised.value) == outage
