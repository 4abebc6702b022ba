"""Sessions whose captures were really uploaded, and got a verdict of the test's choosing."""

from sessions_app.models import Outcome
from sessions_app.services.lifecycle import end_attempt, locked
from tests.review.past import decide, review_of
from tests.sessions.phone import TRACE, VIDEO, Phone

IPHONE = {"User-Agent": "Mozilla/5.0 (iPhone; CPU iPhone OS 17_4 like Mac OS X)"}
SCORES = dict.fromkeys(("tier_1_score", "tier_2_score", "final_trust_score"), 50)


def captured(client, clock, *verdicts, files=(VIDEO, TRACE), checks=(), **metadata):
    phone = Phone(client, clock, metadata=metadata)
    for verdict in verdicts:
        assert phone.send(*files, headers=IPHONE).status_code == 202
        report = SCORES | {"verdict": verdict, "correlation_value": 0.9, "checks": list(checks)}
        report |= {"tier_1_verdict": verdict, "tier_2_verdict": None, "engine_version": "1"}
        with locked(phone.session_id) as session:
            attempt = session.attempts.last()
            end_attempt(session, attempt, Outcome(verdict), cause="", reasoning="", report=report)
    return phone


def review(partner, phone, *decisions):
    for decision in decisions:
        version = review_of(partner, phone.session_id)["version"]
        assert decide(partner.client, phone.session_id, decision, version).status_code < 300
    return phone


def approved(partner, clock, **more):
    return review(partner, captured(partner.client, clock, "fail", **more), "approved")


def places(root):
    return sorted(str(path.relative_to(root)) for path in root.glob("*/*/*/"))
