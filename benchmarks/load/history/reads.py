"""What is asked of the server. `{id}` and `{user}` name another session each time."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

LIST, ANALYTICS = "/api/v1/sessions", "/api/v1/analytics"
PAGE = "/dashboard{}?environment=production"


@dataclass(frozen=True)
class Kind:
    name: str
    target_ms: int | None
    paths: dict[str, str]
    as_master: bool = False


def kinds(sessions: int, tenant_id: str) -> list[Kind]:
    today = datetime.now(UTC).date()
    half = f"date_from={today - timedelta(270)}&date_to={today - timedelta(90)}"
    year = f"date_from={today - timedelta(364)}&date_to={today}"
    sessions_page, analytics_page = PAGE.format("/sessions"), PAGE.format("/analytics")
    lists = {
        "Newest": LIST,
        "By status": f"{LIST}?status=cancelled",
        "By status, decision and dates": f"{LIST}?status=failed&decision=review&{half}",
        "Sandbox": f"{LIST}?environment=sandbox",
        "Nine tenths of the way down": f"{LIST}?offset={sessions * 9 // 10}",
        "Review queue": "/api/v1/reviews",
        "Sessions page": sessions_page,
        "Sessions page, filtered": f"{sessions_page}&status=failed&{half}",
    }
    analytics = {
        "Totals": f"{ANALYTICS}/stats",
        "Daily trend of a year": f"{ANALYTICS}/trends?period=daily&{year}",
        "Outcomes": f"{ANALYTICS}/outcome-distribution",
        "Parity by platform": f"{ANALYTICS}/parity?{year}",
        "Overview page": PAGE.format(""),
        "Analytics page, 30 days": analytics_page,
        "Analytics page, 12 months": f"{analytics_page}&range=12m",
    }
    searches = {
        "A session's id": f"{LIST}?search={{id}}",
        "A user's id": f"{LIST}?search={{user}}",
        "No match": f"{LIST}?search=nobody@example.com",
        "A name in 1% of sessions": f"{LIST}?search=hana.novak",
        "Sessions page, a user's id": f"{sessions_page}&search={{user}}",
    }
    common = {
        "A name in 10% of sessions": f"{LIST}?search=okafor",
        "A domain in every session": f"{LIST}?search=example.com",
    }
    master = {
        "Tenants": "/api/v1/admin/tenants",
        "The large tenant": f"/api/v1/admin/tenants/{tenant_id}",
        "Its sessions": f"/api/v1/admin/tenants/{tenant_id}/sessions",
        "Platform figures": "/api/v1/admin/platform-stats",
    }
    by_key = {"By metadata key, a year": f"{ANALYTICS}/parity?metadata_key=country&{year}"}
    return [
        Kind("Lists", 100, lists),
        Kind("Detail", 100, {"A session": f"{LIST}/{{id}}"}),
        Kind("Analytics", 100, analytics),
        Kind("Search", 300, searches),
        Kind("Search for a common term", 300, common),
        Kind("Master_Admin", None, master, as_master=True),
        Kind("Parity", None, by_key),
    ]
