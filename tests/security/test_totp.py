import pytest
from django.core import serializers

from accounts.models import User
from accounts.security.models import Authenticator, RecoveryCode
from tests.security.helpers import (
    ME,
    PROFILE,
    PROOF,
    WRONG,
    at_once,
    audited,
    browser_of,
    code_for,
    enrol,
    is_signed_in,
    log_in,
    works,
)
from tests.support.cast import PASSWORD


def status_with(partner, code):
    return log_in(partner.email, totp_code=code).status_code


def test_it_is_on_only_once_confirmed_and_then_ends_other_devices(owner):
    begun = owner.client.post(f"{ME}/totp", PROOF).json()
    assert f"secret={begun['secret']}&" in begun["otpauth_uri"]
    assert begun["qr_svg"].startswith("<svg")
    assert owner.client.post(f"{ME}/totp/confirm", {"totp_code": "wrong"}).status_code == 400
    earlier = log_in(owner.email).json()
    assert works(earlier)

    enrol(owner)

    assert (works(earlier), works(owner.tokens)) == (False, True)
    assert owner.client.get(ME).json()["totp_enabled"]
    assert owner.client.post(f"{ME}/totp", PROOF).status_code == 409
    assert len(audited("totp.enabled")) == 1


def test_a_set_up_expires(owner, clock):
    secret = owner.client.post(f"{ME}/totp", PROOF).json()["secret"]
    clock.shift(30 * 60)

    answer = owner.client.post(f"{ME}/totp/confirm", {"totp_code": code_for(secret)})

    assert answer.status_code == 409


def test_a_code_needs_the_password_and_works_once(enrolled):
    code = code_for(enrolled.secret)
    refused = log_in(enrolled.email, WRONG, totp_code=code)

    assert refused.json() == {"detail": "Invalid email or password."}
    assert status_with(enrolled, code_for(enrolled.secret, -1)) == 401  # It confirmed the set-up.
    assert [status_with(enrolled, code) for _ in range(2)] == [200, 401]


@pytest.mark.parametrize(("steps", "status"), [(-2, 401), (-1, 200), (1, 200), (2, 401)])
def test_a_clock_may_be_one_step_out(enrolled, clock, steps, status):
    clock.shift(300)

    assert status_with(enrolled, code_for(enrolled.secret, steps)) == status


@pytest.mark.parametrize("gap", [" ", "-", "\u00a0", "\u2013", "\u200b"])
def test_codes_work_as_people_type_them(enrolled, gap):
    code, recovery = code_for(enrolled.secret), enrolled.recovery_codes[0]

    assert status_with(enrolled, f" {code[:3]}{gap}{code[3:]}\n") == 200
    assert status_with(enrolled, recovery.upper().replace("-", gap)) == 200
    assert status_with(enrolled, recovery) == 401
    assert enrolled.client.get(ME).json()["recovery_codes_left"] == 9


@pytest.mark.parametrize("kind", ["app", "recovery"])
def test_racing_uses_of_a_code_have_one_winner(transactional_db, enrolled, kind):
    code = code_for(enrolled.secret) if kind == "app" else enrolled.recovery_codes[0]

    assert sorted(at_once(3, lambda: status_with(enrolled, code))) == [200, 401, 401]


def test_the_database_holds_neither_secret_nor_codes(enrolled):
    stored = serializers.serialize(
        "json", [*Authenticator.objects.all(), *RecoveryCode.objects.all()]
    )
    codes = [code.replace("-", gap) for code in enrolled.recovery_codes for gap in ("-", "")]

    assert [each for each in (enrolled.secret, *codes) if each in stored] == []


def test_recovery_codes_outlive_the_secret_key(enrolled, settings):
    settings.SECRET_KEY = "another" * 10

    assert status_with(enrolled, code_for(enrolled.secret)) == 401
    assert status_with(enrolled, enrolled.recovery_codes[0]) == 200


def test_new_recovery_codes_end_the_old(enrolled):
    factors = {**PROOF, "totp_code": code_for(enrolled.secret)}

    new = enrolled.client.post(f"{ME}/totp/recovery-codes", factors).json()["recovery_codes"]

    assert [status_with(enrolled, each[0]) for each in (enrolled.recovery_codes, new)] == [401, 200]


def test_turning_it_off_takes_both_factors(enrolled):
    code = {"totp_code": code_for(enrolled.secret)}
    for body in (PROOF, code, {**code, "current_password": WRONG}, {**PROOF, "totp_code": "1"}):
        assert enrolled.client.post(f"{ME}/totp/disable", body).status_code == 400

    assert enrolled.client.post(f"{ME}/totp/disable", PROOF | code).status_code == 204

    assert log_in(enrolled.email).status_code == 200
    assert (RecoveryCode.objects.count(), len(audited("totp.disabled"))) == (0, 1)


def test_the_dashboard_and_the_staff_admin_wait_for_the_code(master):
    browser = browser_of(enrol(master), path="/login?next=/admin/")
    second_step = browser.answer.url
    assert "That code is wrong" in browser.post(second_step, {"totp_code": "wrong"}).text
    assert (is_signed_in(browser), browser.get("/admin/").status_code) == (False, 302)

    assert browser.post(second_step, {"totp_code": code_for(master.secret)}).url == "/admin/"

    assert browser.get("/admin/").status_code == 200


@pytest.mark.parametrize("change", ["time", "password", "is_active"])
def test_the_second_step_does_not_outlast_the_first(enrolled, clock, change):
    browser = browser_of(enrolled)
    clock.shift(300) if change == "time" else User.objects.update(**{change: "0"})

    page = browser.post("/login/code", {"totp_code": code_for(enrolled.secret)}, follow=True)

    assert "Enter your password again" in page.text
    assert not is_signed_in(browser)


def test_signing_up_again_is_no_way_round(anonymous, client):
    body, key = {"email": "new@example.com", "password": PASSWORD}, {"Idempotency-Key": "once"}
    token = anonymous.post("/api/v1/auth/signup", body, headers=key).json()["access_token"]
    anonymous.credentials(HTTP_AUTHORIZATION=f"Bearer {token}")
    secret = anonymous.post(f"{ME}/totp", PROOF).json()["secret"]
    anonymous.post(f"{ME}/totp/confirm", {"totp_code": code_for(secret)})

    assert anonymous.post("/api/v1/auth/signup", body, headers=key).status_code == 409
    assert client.post("/signup", body).status_code == 400
    assert not is_signed_in(client)


def test_only_the_browser_that_gave_the_password_sees_the_secret_and_the_codes_once(owner):
    browser, other = browser_of(owner), browser_of(owner)
    page = browser.post(f"{PROFILE}/totp", PROOF, follow=True)
    assert "no-store" in page["Cache-Control"]
    assert other.get(f"{PROFILE}/totp/confirm").url == PROFILE

    code = {"totp_code": code_for(page.context["enrolment"].secret)}
    page = browser.post(f"{PROFILE}/totp/confirm", code, follow=True)

    recovery = page.context["new"]["codes"].split()[0]
    assert recovery in page.text
    assert recovery not in browser.get(PROFILE).text
    browser.post(f"{PROFILE}/totp/disable", {**PROOF, "totp_code": recovery})
    assert log_in(owner.email).status_code == 200
