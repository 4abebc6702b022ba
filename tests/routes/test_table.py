"""Every route against every kind of caller. A route with no row fails the tests."""

import re
from copy import deepcopy

import pytest
from django.db import transaction
from django.urls import get_resolver
from django.utils import timezone
from rest_framework.test import APIClient

from accounts.models import Role, Tenant
from core.pages.paths import is_page
from tests.routes.areas import AREA_OF, AREAS, DJANGO_ADMIN, declared_routes, url_of
from tests.routes.table import ROLES, SCOPES
from tests.support.cast import Partner, client_for_key

RATE_HEADERS = ("X-RateLimit-Limit", "X-RateLimit-Remaining", "X-RateLimit-Reset")


def test_every_route_has_one_row():
    rows = [route for area in AREAS for route in area.ROUTES]

    assert sorted(rows) == sorted(declared_routes())


@pytest.fixture(scope="module")
def cast(django_db_setup, django_db_blocker):
    """Made once, in a transaction round the tests' own, since it costs as much as a test."""
    with django_db_blocker.unblock(), transaction.atomic():
        owner = Partner("owner@example.com")
        yield owner, callers_of(owner)
        transaction.set_rollback(True)


@pytest.fixture
def fresh_cast(cast, db, settings):
    settings.RATE_LIMITS = dict.fromkeys(settings.RATE_LIMITS, "1000/m")
    return deepcopy(cast)


@pytest.fixture
def owner(fresh_cast):
    return fresh_cast[0]


@pytest.fixture
def clients(fresh_cast):
    return fresh_cast[1]


def callers_of(owner):
    outsider = Partner("outsider@example.org")
    master = Partner("master@example.net", Role.MASTER_ADMIN)
    revoked = owner.create_key()
    owner.client.delete(f"/api/v1/api-keys/{revoked['key_id']}")
    suspended = Partner("suspended@example.net")
    suspended_key = suspended.key_client("production")
    Tenant.objects.filter(pk=suspended.tenant.pk).update(suspended_at=timezone.now())
    teammates = {role: owner.add_teammate(role.capitalize()) for role in ROLES}
    return {
        **{role: teammate.client for role, teammate in teammates.items()},
        **{f"{role}_cookie": teammate.pages for role, teammate in teammates.items()},
        **{scope: owner.scoped_key_client(scope) for scope in SCOPES},
        "nobody": APIClient(),
        "owner": owner.client,
        "outsider": outsider.client,
        "owner_key": owner.key_client("production"),
        "outsider_key": outsider.key_client("production"),
        "revoked_key": client_for_key(revoked),
        "suspended": suspended.client,
        "suspended_key": suspended_key,
        "master": master.client,
        "owner_cookie": owner.pages,
        "outsider_cookie": outsider.pages,
        "suspended_cookie": suspended.pages,
        "master_cookie": master.pages,
    }


def answer_to(client, method, url):
    with transaction.atomic():
        response = client.generic(method, url)
        transaction.set_rollback(True)  # Each caller meets the same state.
    return response


@pytest.mark.parametrize("route", AREA_OF)
def test_each_caller_gets_what_the_table_says(route, clients, owner):
    method, url = route.split()[0], url_of(route, owner)

    answers = {caller: answer_to(client, method, url) for caller, client in clients.items()}

    statuses = {caller: answer.status_code for caller, answer in answers.items()}
    assert statuses == AREA_OF[route].ROUTES[route]
    expected = ["X-Request-ID", *(RATE_HEADERS if " /api/" in route else ())]
    for caller, answer in answers.items():
        assert [name for name in expected if name not in answer] == [], caller
        if " /dashboard" in route:  # An action that is carried out redirects too.
            sent_to_sign_in = answer.get("Location", "").startswith("/login")
            assert sent_to_sign_in != caller.endswith("_cookie"), caller
        if not is_page(answer.wsgi_request):
            assert not answer.cookies, caller


@pytest.mark.parametrize("route", [route for route in AREA_OF if "{secret}" in route])
def test_an_account_is_no_substitute_for_the_links_secret(route, owner):
    method, path = route.split()
    values = AREA_OF[route].values(owner)
    url = path.format(**{**values, "secret": values["secret"][::-1]})

    assert answer_to(owner.client, method, url).status_code == 404


@pytest.mark.slow
def test_every_route_of_the_django_admin_is_for_master_admins_only(clients):
    routes = declared_routes(get_resolver("veraproof.staff.urls").url_patterns, DJANGO_ADMIN + "/")
    paths = {route.split()[1].replace("//", "/") for route in routes}
    urls = sorted(re.sub(r"{\w+}", "1", path) for path in paths if "(" not in path)
    assert len(urls) > 50

    for url in set(urls) - {"/admin/login/"}:
        for caller in ("nobody", "master", "owner_cookie"):
            answer = answer_to(clients[caller], "GET", url)
            assert answer.status_code in (302, 403), (url, caller)
            assert answer.status_code == 403 or "/log" in answer.url or answer.url == "/admin/"
