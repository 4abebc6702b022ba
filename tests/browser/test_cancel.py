import pytest
from django.utils import timezone
from playwright.sync_api import expect

from accounts.models import Tenant
from tests.browser.audit import audit


def test_cancelling_asks_first_then_stops_the_camera_and_returns(phone, link):
    phone.open(link)
    phone.press("Agree and continue")
    phone.sees("stage")
    phone.press("Cancel verification")
    phone.photograph("cancel-question")
    assert audit(phone.page) == []
    phone.press("Keep going")
    assert (link.status()["status"], phone.witnessed("tracks")) == ("pending", ["live"])

    phone.press("Cancel verification")
    phone.press("Yes, cancel")

    phone.sees("cancelled")
    assert phone.witnessed("tracks") == ["ended"]
    expect(phone.page).to_have_url(link.redirect("cancelled"))


@pytest.mark.usefixtures("challenge")
def test_cancelling_amid_the_last_recording_is_not_a_failure(phone, link):
    link.use_up_attempt()
    link.use_up_attempt()
    phone.open(link)
    phone.start()
    expect(phone.page.locator('.stage[data-mode="recording"]')).to_be_visible()

    phone.press("Cancel verification")
    phone.press("Yes, cancel")

    phone.sees("cancelled")
    assert phone.witnessed("tracks") == ["ended"]


def test_cancelling_without_a_connection_stops_the_camera_and_can_be_repeated(phone, link):
    phone.open(link)
    phone.press("Agree and continue")
    phone.sees("stage")
    for offline, screen in ((True, "not-cancelled"), (False, "cancelled")):
        phone.page.context.set_offline(offline)
        phone.press("Cancel verification")
        phone.press("Yes, cancel")
        phone.sees(screen)
        assert phone.witnessed("tracks") == ["ended"]


def test_a_suspended_tenants_link_never_asks_for_the_camera(phone, link, owner):
    Tenant.objects.filter(pk=owner.tenant.pk).update(suspended_at=timezone.now())
    phone.open(link)

    expect(phone.sees("unavailable").get_by_role("button")).to_have_count(0)
