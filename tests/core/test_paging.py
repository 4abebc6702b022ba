import pytest

SESSIONS = "/api/v1/sessions"


def test_pages_cover_the_list_once(owner):
    body = {"return_url": "https://example.com"}
    created = {owner.client.post(SESSIONS, body).json()["session_id"] for _ in range(5)}

    pages = [owner.client.get(SESSIONS, {"limit": 2, "offset": n}).json() for n in (0, 2, 4)]

    assert [(len(page["sessions"]), page["total"]) for page in pages] == [(2, 5), (2, 5), (1, 5)]
    assert {row["session_id"] for page in pages for row in page["sessions"]} == created


def test_blank_values_mean_the_defaults(owner):
    page = owner.client.get(f"{SESSIONS}?limit=&offset=").json()

    assert page == {"sessions": [], "total": 0, "limit": 25, "offset": 0}


def test_an_offset_beyond_any_table_is_an_empty_page(owner):
    assert owner.client.get(SESSIONS, {"offset": 10**30}).json()["sessions"] == []


@pytest.mark.parametrize("query", ["limit=0", "limit=101", "limit=x", "limit=1.5", "offset=-1"])
def test_a_bad_limit_or_offset_is_named(owner, query):
    response = owner.client.get(f"{SESSIONS}?{query}")

    assert response.status_code == 400
    assert response.json()["errors"][0]["field"] == query.partition("=")[0]
