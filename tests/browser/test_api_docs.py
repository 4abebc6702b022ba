"""Swagger UI and ReDoc work in a browser, under the Content Security Policy and offline."""

import pytest
from playwright.sync_api import expect


@pytest.fixture
def page(browser, live_server):
    problems = []

    def keep_local(route):
        if route.request.url.startswith(f"{live_server.url}/"):
            return route.continue_()
        problems.append(route.request.url)
        return route.abort()

    with browser.new_context(base_url=live_server.url) as context:
        context.route("**/*", keep_local)
        page = context.new_page()
        page.on("console", lambda line: line.type == "error" and problems.append(line.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        yield page
    assert problems == []


def test_swagger_ui_signs_up(page):
    page.goto("/api/v1/docs")

    page.locator("[data-path='/api/v1/auth/signup']").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()

    expect(page.locator(".live-responses-table")).to_contain_text("access_token", timeout=30_000)


def test_redoc_searches(page):
    page.goto("/api/v1/redoc")

    page.get_by_label("Search").press_sequentially("invoice")

    expect(page.locator("[data-role='search:results']")).to_be_visible(timeout=30_000)
