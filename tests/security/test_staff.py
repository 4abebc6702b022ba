from uuid import uuid4

import pytest
from django.core.management import CommandError, call_command

from accounts.security.models import Authenticator, Lockout
from core.staff.base import list_url
from tests.security.helpers import WRONG, audited, enrol, log_in, works


def act(master, model, action):
    form = {"action": action, "_selected_action": model.objects.get().pk, "confirmation": uuid4()}
    return master.pages.post(list_url(model), form, follow=True)


@pytest.mark.parametrize("by", ["staff", "system"])
def test_unlocking(owner, master, by):
    for _ in range(5):
        log_in(owner.email, WRONG)

    act(master, Lockout, "unlock") if by == "staff" else call_command("unlock", "Owner@example.com")

    assert log_in(owner.email).status_code == 200
    assert [entry.actor_type for entry in audited("user.unlocked")] == [by]


@pytest.mark.parametrize("by", ["staff", "system"])
def test_resetting_a_lost_second_factor(enrolled, master, by):
    if by == "staff":
        act(master, Authenticator, "reset_totp")
    else:
        call_command("reset_totp", enrolled.email)

    assert not works(enrolled.tokens)
    assert log_in(enrolled.email).status_code == 200
    assert [entry.actor_type for entry in audited("totp.reset")] == [by]


def test_staff_cannot_reset_their_own(master):
    assert "your own account" in act(enrol(master), Authenticator, "reset_totp").text
    assert log_in(master.email).status_code == 401


def test_the_commands_say_what_is_wrong(owner):
    with pytest.raises(CommandError, match="No account has"):
        call_command("unlock", "nobody@example.com")
    with pytest.raises(CommandError, match="is not on"):
        call_command("reset_totp", owner.email)
    assert works(owner.tokens)
