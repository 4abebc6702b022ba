import re
from itertools import count

from tests.support.cast import PASSWORD
from tests.support.queries import assert_queries_do_not_grow
from tests.team.calls import invite

TEAM = "/dashboard/team"


def test_the_link_is_shown_once_and_signs_the_new_member_in(owner, client):
    shown = owner.pages.post(TEAM, {"email": "new@example.com", "role": "Viewer"}, follow=True)
    link = re.search(r"/accept-invitation\?token=[\w-]+", shown.text)[0]
    assert link not in owner.pages.get(TEAM).text
    assert client.get(link)["Referrer-Policy"] == "strict-origin"
    assert 'value="Ada"' in client.post(link, {"name": "Ada", "password": "weak"}).text

    joined = client.post(link, {"name": "<b>Ada</b>", "password": PASSWORD}, follow=True)

    assert "Your role is Viewer." in joined.text
    assert "&lt;b&gt;Ada" in owner.pages.get(TEAM).text
    assert client.get(link).status_code == 400


def test_a_refused_invitation_keeps_what_was_typed(owner):
    page = owner.pages.post(TEAM, {"email": owner.email, "role": "Reviewer"}).text

    assert "already a member" in page
    assert f'value="{owner.email}"' in page
    assert '"Reviewer" selected' in page


def test_only_admins_see_invitations(owner):
    invite(owner)

    assert "new@example.com" in owner.pages.get(TEAM).text
    assert "new@example.com" not in owner.add_teammate("Developer").pages.get(TEAM).text


def test_leaving_signs_out_but_the_last_admin_is_told_why_not(owner):
    mate = owner.add_teammate("Viewer")

    assert "You have left the team." in mate.pages.post(f"{TEAM}/leave", follow=True).text
    assert "A team needs an Admin." in owner.pages.post(f"{TEAM}/leave", follow=True).text


def test_a_larger_team_takes_no_more_queries(owner):
    numbers = count()

    def grow():
        admin = owner.add_teammate("Admin", f"admin{next(numbers)}@example.com")
        invite(admin, f"new{next(numbers)}@example.com")

    assert_queries_do_not_grow(owner.pages, TEAM, grow)
