from datetime import timedelta
from types import SimpleNamespace

import pytest
import time_machine
from django.core.serializers import serialize
from django.utils import timezone
from django_scopes import scopes_disabled
from rest_framework.test import APIClient

from accounts.models import Tenant
from accounts.team import invitations
from accounts.team.models import Invitation
from core.jobs.models import Job
from tests.jobs.threads import at_once
from tests.security.helpers import enrol
from tests.support.cast import PASSWORD, Partner
from tests.team.calls import INVITATIONS, accept, audited, invite, run_jobs, token_of


def resend(admin, invitation):
    return admin.client.post(f"{INVITATIONS}/{invitation['invitation_id']}/resend")


def in_days(days):
    return time_machine.travel(timezone.now() + timedelta(days=days))


def test_a_mailed_link_makes_a_member_once(owner, anonymous, mailoutbox):
    invitation = invite(owner, " New@Example.com ", "reviewer").json()
    run_jobs()
    [mail] = [mail for mail in mailoutbox if mail.to == ["new@example.com"]]
    assert invitation["invitation_url"] in mail.body

    joined = accept(invitation, name=" Ada  L ").json()

    assert (joined["user"]["tenant_id"], joined["user"]["role"]) == (
        str(owner.tenant.pk),
        "Reviewer",
    )
    bearer = {"Authorization": f"Bearer {joined['access_token']}"}
    team = anonymous.get("/api/v1/team/members", headers=bearer).json()["members"]
    assert [(m["email"], m["name"]) for m in team] == [(owner.email, ""), (mail.to[0], "Ada L")]
    login = {"email": "new@example.com", "password": PASSWORD}
    assert anonymous.post("/api/v1/auth/login", login).status_code == 200
    assert accept(invitation).json()["errors"][0]["field"] == "token"
    details = {"email": "new@example.com", "role": "Reviewer"}
    assert audited("invitation") == [
        ("invitation.created", owner.email, details),
        ("invitation.accepted", "new@example.com", details),
    ]


def test_the_token_is_neither_stored_nor_shown_again(owner):
    invitation = invite(owner).json()

    with scopes_disabled():
        stored = serialize("json", [*Invitation.objects.all(), *Job.objects.all()])

    assert "team.send_invitation" in stored
    assert token_of(invitation) not in stored + owner.client.get(INVITATIONS).text


def test_a_weak_password_leaves_the_link_unused(owner):
    invitation = invite(owner).json()

    assert accept(invitation, "weak").json()["errors"][0]["field"] == "password"
    assert accept(invitation).status_code == 201


def test_an_expired_invitation_can_be_resent_and_only_the_new_link_works(owner):
    first = invite(owner).json()

    with in_days(7.01):
        owner.log_in()
        assert accept(first).status_code == 400
        assert owner.client.get(INVITATIONS).json()["invitations"][0]["status"] == "expired"
        second = resend(owner, first).json()
        assert [accept(first).status_code, accept(second).status_code] == [400, 201]


def test_a_revoked_invitation_is_neither_mailed_nor_accepted(owner, mailoutbox):
    invitation = invite(owner).json()

    owner.client.delete(f"{INVITATIONS}/{invitation['invitation_id']}")
    run_jobs()

    assert [mail for mail in mailoutbox if mail.to == ["new@example.com"]] == []
    assert accept(invitation).status_code == 400
    assert audited("invitation")[-1][0] == "invitation.revoked"


@pytest.mark.parametrize(
    ("email", "role", "status", "cause"),
    [
        ("other@example.com", "Master_Admin", 400, "Admin, Developer, Reviewer, Viewer"),
        ("nonsense", "Viewer", 400, "email address"),
        ("OWNER@example.com", "Viewer", 409, "already a member"),
        ("outsider@example.org", "Viewer", 409, "already has an account"),
        ("New@example.com", "Viewer", 409, "already invited"),
    ],
)
def test_a_refusal_names_its_cause(owner, outsider, email, role, status, cause):
    invite(owner)

    response = invite(owner, email, role)

    assert response.status_code == status
    assert cause in response.json()["detail"]


def test_an_address_that_signed_up_meanwhile_is_not_taken_over(owner):
    invitation = invite(owner).json()
    newcomer = Partner("new@example.com")

    assert accept(invitation, "Another-horse-2").status_code == 409
    newcomer.user.refresh_from_db()
    assert newcomer.user.check_password(PASSWORD)
    assert newcomer.user.tenant != owner.tenant


@pytest.mark.parametrize(("column", "status"), [("suspended_at", 403), ("closed_at", 400)])
def test_nobody_joins_a_suspended_or_closed_account(owner, column, status):
    invitation = invite(owner).json()
    Tenant.objects.update(**{column: timezone.now()})

    assert accept(invitation).status_code == status


def test_members_and_pending_invitations_fill_the_seats(owner):
    for number in range(invitations.MOST_SEATS - 2):
        invitations.invite(owner.user, f"{number}@example.com", "Viewer", "")
    last = invite(owner, "last@example.com").json()

    refused = invite(owner)

    assert (refused.status_code, "100 members" in refused.text) == (403, True)
    assert resend(owner, last).status_code == 200
    with in_days(8):
        owner.log_in()
        assert invite(owner).status_code == 201


def test_a_team_sends_only_so_many_mails_a_day(owner):
    invitation = invite(owner).json()
    for _ in range(invitations.MOST_MAILS_A_DAY - 1):
        invitations.resend(owner.user, invitation["invitation_id"], "")

    assert "200 invitations in 24 hours" in resend(owner, invitation).json()["detail"]
    with in_days(1.01):
        owner.log_in()
        assert resend(owner, invitation).status_code == 200


def test_expired_invitations_are_forgotten_after_a_month(owner):
    invite(owner)

    for days, forgotten in ((36, 0), (38, 1)):
        with in_days(days):
            assert invitations.forget_expired() == forgotten


def test_one_link_opened_twice_at_once_makes_one_member(transactional_db, owner):
    invitation = invite(owner).json()

    answers = at_once(*[lambda: accept(invitation).status_code] * 3)

    assert sorted(answers) == [201, 400, 400]


def test_a_repeated_acceptance_does_not_pass_a_second_factor(owner):
    body = {"token": token_of(invite(owner, "new@example.com", "Viewer").json())}
    body["password"] = PASSWORD

    def send():
        headers = {"Idempotency-Key": "join"}
        return APIClient().post("/api/v1/auth/accept-invitation", body, headers=headers)

    joined = send().json()
    assert send().json() == joined
    bearer = APIClient(HTTP_AUTHORIZATION=f"Bearer {joined['access_token']}")
    enrol(SimpleNamespace(client=bearer))

    assert send().status_code == 409
