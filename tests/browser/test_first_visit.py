"""From sign-up to a first verdict, against a real `veraproof serve`."""

import json
import os
import re
import subprocess

from playwright.sync_api import expect

from tests.browser.review import review
from tests.support.cast import PASSWORD


def sign_up(page, origin):
    page.goto(f"{origin}/signup")
    page.locator("[name=email]").fill("new@example.com")
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Make a sandbox key").wait_for()


def run_curl(page):
    command = page.locator(".checklist pre").text_content()
    shell = {"shell": True, "env": {"PATH": os.environ["PATH"]}, "timeout": 30}
    return json.loads(subprocess.run(command, capture_output=True, check=True, **shell).stdout)


def test_from_sign_up_to_a_verdict_and_a_call(server, open_dashboard):
    server.start()
    page = open_dashboard(None)
    sign_up(page, server.url)
    review(page, "overview-first-visit")

    page.get_by_role("button", name="Make a sandbox key").click()
    page.get_by_text("Copy the secret now").wait_for()
    expect(page.get_by_role("button", name="Copy API key")).to_be_focused()
    page.get_by_role("button", name="Use my phone").click()
    expect(page.get_by_text("A phone cannot reach 127.0.0.1")).to_be_visible()
    review(page, "overview-phone")

    page.get_by_role("button", name="Send a genuine sample").dblclick()
    expect(page.locator("#test")).to_contain_text("turning", timeout=15_000)
    expect(page.locator("#test")).to_contain_text("Success", timeout=60_000)
    expect(page.locator("#steps-done")).to_have_text("3 of 4 done")

    listing = page.request.get(f"{server.url}/dashboard/sessions").text()
    assert len(set(re.findall(r"/dashboard/sessions/[0-9a-f-]{36}", listing))) == 2

    created = run_curl(page)
    assert created["environment"] == "sandbox"
    expect(page.locator("#steps-done")).to_have_text("All done")
    expect(page.locator("#figures")).to_contain_text(created["session_id"][:8], timeout=15_000)
    review(page, "overview-done")

    page.get_by_role("link", name="See the evidence").click()
    expect(page.get_by_role("heading", name="Success")).to_be_visible()


def test_the_command_works_with_a_self_signed_certificate(server, open_dashboard):
    server.migrated().start("--lan", "--host", "127.0.0.1")
    page = open_dashboard(None, ignore_https_errors=True)
    sign_up(page, server.url)
    page.get_by_role("button", name="Make a sandbox key").click()
    expect(page.locator(".checklist pre")).to_contain_text("vps_")
    assert run_curl(page)["session_url"].startswith(server.url)
