import random
from datetime import UTC, datetime

import pytest
import time_machine
from django.test import Client
from playwright.sync_api import sync_playwright

from benchmarks.simulator import simulate
from scoring.challenge import Challenge, Move, Prompt, new_challenge
from tests.browser.chromium import LEAN, find_chromium
from tests.browser.link import Link
from tests.browser.visitor import DESKTOP, PHONE, Visitor

BRIEF_CHALLENGE = Challenge((Prompt(400, Move.LEFT), Prompt(1000, Move.CENTER)), 1600)


@pytest.fixture(scope="package")
def browser(tmp_path_factory):
    path = find_chromium()
    if path is None:
        pytest.skip("Chromium is not on PATH or in VERAPROOF_TEST_CHROMIUM")
    picture = tmp_path_factory.mktemp("camera") / "face.y4m"
    simulate("normal", 1, Challenge((), 500)).write_y4m(picture)
    flags = ["--use-fake-device-for-media-stream", f"--use-file-for-fake-video-capture={picture}"]
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        # Playwright keeps an event loop in this thread, which Django takes for async code.
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=path, args=[*flags, *LEAN])


@pytest.fixture
def clock():
    with time_machine.travel(datetime.now(UTC)) as traveller:
        yield traveller


@pytest.fixture
def new_link(live_server, owner):
    def create(environment="production", **fields):
        return Link(live_server.url, owner.tokens["access_token"], environment, **fields)

    return create


@pytest.fixture
def link(new_link):
    return new_link()


@pytest.fixture
def new_visitor(browser, live_server, transactional_db):
    """Opens browser profiles, and fails the test if one of them logged an error."""
    visitors = []

    def create(device=PHONE, **options):
        visitors.append(Visitor(browser.new_context(**device | options)))
        return visitors[-1]

    yield create
    for visitor in visitors:
        visitor.page.context.close()
    assert [error for visitor in visitors for error in visitor.errors] == []


@pytest.fixture
def phone(new_visitor):
    """A phone on Chromium's own camera and sensor path, with a brief picture on a loop."""
    visitor = new_visitor()
    visitor.attach_sensors()
    return visitor


@pytest.fixture
def desktop(new_visitor):
    return new_visitor(DESKTOP)


@pytest.fixture
def open_dashboard(new_visitor, live_server, settings):
    """Opens a page that is signed in as the partner, or as nobody. Its `errors` are watched."""

    def create(partner=None, **options):
        visitor = new_visitor(DESKTOP, base_url=live_server.url, **options)
        page = visitor.page
        page.errors = visitor.errors
        page.set_default_timeout(20_000)
        if partner:
            client = Client()
            client.force_login(partner.user)
            name = settings.SESSION_COOKIE_NAME
            cookie = {"name": name, "value": client.cookies[name].value, "url": live_server.url}
            page.context.add_cookies([cookie])
        return page

    return create


@pytest.fixture
def dashboard(open_dashboard, owner):
    return open_dashboard(owner)


@pytest.fixture
def brief_challenge(monkeypatch):
    monkeypatch.setattr("sessions_app.capture.challenges.issue", lambda: BRIEF_CHALLENGE)
    return BRIEF_CHALLENGE


@pytest.fixture
def challenge(monkeypatch):
    seeded = new_challenge(random.Random(7))
    monkeypatch.setattr("sessions_app.capture.challenges.issue", lambda: seeded)
    return seeded
