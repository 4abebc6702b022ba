from datetime import timedelta

from sessions_app.tryout import try_path
from tests.sessions.phone import Phone


class Visitor(Phone):
    def __init__(self, path, clock):
        self.path, self.clock = path, clock


def test_the_link_leads_through_a_session_to_its_result(worker, clock, client):
    link = try_path()
    visitor = Visitor(client.get(link)["Location"], clock)

    page = client.get(visitor.send_sample("genuine")["redirect_url"])

    assert (page.context["status"], page.context["again_url"]) == ("success", link)
    assert page.context["result"]["environment"] == "sandbox"
    assert page.context["result"]["checks"][0]["name"] in page.text
    assert client.get(link)["Location"] != visitor.path


def test_the_result_page_believes_the_database_and_not_the_query(db, clock, client):
    visitor = Visitor(client.get(try_path())["Location"], clock)
    clock.shift(15 * 60)
    page = client.get(visitor.status()["redirect_url"].replace("=timeout", "=success"))
    assert (page.context["status"], page.context["result"]) == ("timeout", None)


def test_the_result_page_shows_no_partner_s_session(phone, client):
    for session_id in (phone.session_id, "", "nonsense"):
        assert client.get(f"{try_path()}/result?session_id={session_id}").status_code == 404


def test_the_link_is_signed_and_lasts_a_day(db, clock, client):
    link = try_path()
    assert client.get(link + "x").status_code == 404
    clock.shift(timedelta(hours=24))
    assert client.get(link).status_code == 302
    clock.shift(1)
    assert client.get(link).status_code == 404


def test_the_link_obeys_the_sandbox_cap(db, client, settings):
    settings.SANDBOX_SESSIONS_PER_DAY = 1
    assert [client.get(try_path()).status_code for _ in range(2)] == [302, 403]
