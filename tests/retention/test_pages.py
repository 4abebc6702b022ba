from sessions_app.retention.policy import policy_of
from tests.retention.traces import DAY, captured, files_of


def evidence(phone):
    return f"/dashboard/sessions/{phone.session_id}"


def test_a_shorter_period_is_counted_before_it_is_saved(owner, clock):
    captured(owner, clock)
    clock.shift(8 * DAY)
    form = {"capture_days": " 7 ", "claim_days": "1095"}
    for agreed in ({}, {"agreed_days": "30"}):
        assert "1 session</strong>" in owner.pages.post("/dashboard/data", form | agreed).text
        assert policy_of(owner.tenant).capture_days == 90
    assert owner.pages.post("/dashboard/data", form | {"agreed_days": "7"}).status_code == 302
    assert policy_of(owner.tenant).capture_days == 7


def test_the_card_offers_only_what_the_role_may_do(owner, clock):
    path = evidence(captured(owner, clock))
    offered = {}
    for member in (owner, owner.add_teammate("Reviewer"), owner.add_teammate("Viewer")):
        page = member.pages.get(path).text
        offered[member.user.role] = ("Claim session" in page, "Redact session" in page)
    assert offered == {"Admin": (True, True), "Reviewer": (True, False), "Viewer": (False, False)}


def test_a_session_is_claimed_unclaimed_and_redacted_from_its_page(owner, clock):
    phone = captured(owner, clock)

    def post(action, **form):
        return owner.pages.post(f"{evidence(phone)}/{action}", form, follow=True).text

    assert 'value="12"' in post("claim", days="12")
    assert "Kept as evidence" in post("claim", days="40")
    assert "Unclaim it, then redact it" in post("redact")
    assert "Kept as evidence" not in post("unclaim")
    assert "Redacted on" in post("redact")
    assert files_of(phone) == []
