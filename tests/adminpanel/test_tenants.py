import uuid
from datetime import date, timedelta
from decimal import Decimal

from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.services import demo_tenant
from billing import money
from billing.models import Plan
from billing.services import mark_paid, take_unit
from billing.services.invoices import issue_invoice
from billing.services.subscriptions import locked
from tests.analytics.history import add_sessions
from tests.support.cast import PASSWORD, Partner

TENANTS = "/api/v1/admin/tenants"


def put_on_starter(tenant):
    with locked(tenant) as subscription:
        subscription.plan = Plan.objects.get(tier="Starter")
        subscription.save()


def test_the_list_filters_and_leaves_out_the_try_link(master, owner, outsider):
    demo_tenant()
    put_on_starter(owner.tenant)
    master.client.post(f"{TENANTS}/{outsider.tenant.pk}/suspend")

    def emails(**query):
        return sorted(row["email"] for row in master.read("tenants", **query)["tenants"])

    assert emails() == [master.email, outsider.email, owner.email]
    assert emails(status="active") == emails(subscription_tier="starter") == [owner.email]
    assert emails(status="Trial") == [master.email]
    assert emails(status="suspended") == emails(search=" EXAMPLE.ORG") == [outsider.email]
    assert emails(search=str(owner.tenant.pk)) == [owner.email]
    assert emails(search="%%%") == []
    assert master.client.get(TENANTS, {"search": "ab"}).status_code == 400


def test_the_role_is_checked_before_the_tenant_is_looked_for(master, owner):
    for missing in (uuid.uuid4(), demo_tenant().pk, "nonsense"):
        assert owner.client.get(f"{TENANTS}/{missing}").status_code == 403
        assert master.client.get(f"{TENANTS}/{missing}").status_code == 404


def test_the_detail_and_the_list_agree_across_a_renewal(master, owner, time_machine):
    put_on_starter(owner.tenant)
    take_unit(owner.tenant)
    add_sessions(owner.tenant, "success", score=90, count=3)
    add_sessions(owner.tenant, "failed", score=10)
    add_sessions(owner.tenant, environment="sandbox")
    owner.create_key()
    owner.client.delete(f"/api/v1/api-keys/{owner.create_key()['key_id']}")

    for usage, start in ((1, "2028-03-01"), (0, "2028-04-01")):
        [row] = master.read("tenants", search="owner")["tenants"]
        detail = master.read(f"tenants/{owner.tenant.pk}")
        assert row.items() <= detail.items()
        assert (row["current_usage"], detail["billing_cycle_start"]) == (usage, start)
        time_machine.shift(timedelta(days=31))
    assert (row["total_sessions"], row["sandbox_sessions"], row["monthly_quota"]) == (4, 1, 1000)
    assert (detail["success_rate"], detail["average_trust_score"]) == (75, 70)
    assert (detail["api_keys_count"], detail["webhooks_count"]) == (1, 0)


def test_last_active_follows_each_kind_of_activity(master, owner, anonymous, time_machine):
    server = owner.key_client()
    activities = [
        lambda: None,
        lambda: anonymous.post("/api/v1/auth/login", {"email": owner.email, "password": PASSWORD}),
        lambda: anonymous.post("/api/v1/auth/refresh", owner.tokens),
        lambda: server.get("/api/v1/sessions"),
        lambda: owner.client.post("/api/v1/sessions", {"return_url": "https://example.com"}),
    ]
    for minute, act in enumerate(activities):
        act()
        time_machine.shift(60)
        last_active = master.read(f"tenants/{owner.tenant.pk}")["last_active_at"]
        assert last_active == f"2028-03-01T12:0{minute}:00.000Z"


def test_the_lists_take_no_more_queries_for_more_rows(master, owner):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            master.read("tenants")
            master.read(f"tenants/{owner.tenant.pk}/sessions")
        return len(captured)

    add_sessions(owner.tenant)
    few = queries()
    for number in range(4):
        put_on_starter(Partner(f"partner{number}@example.com").tenant)
        add_sessions(owner.tenant)
    assert queries() == few


def test_a_tenants_sessions_are_current_and_name_no_file(master, owner, outsider):
    add_sessions(owner.tenant, "pending", "2028-03-01T11:00", video_key="face.webm")
    add_sessions(owner.tenant)
    add_sessions(outsider.tenant)

    page = master.read(f"tenants/{owner.tenant.pk}/sessions", limit=1, offset=1)

    assert (page["total"], [row["status"] for row in page["sessions"]]) == (2, ["timeout"])
    assert "face.webm" not in str(page)


def test_platform_stats(master, owner, outsider, time_machine):
    def invoice(amount):
        with locked(owner.tenant):
            day = date(2028, 3, 1)
            return issue_invoice(owner.tenant, [money.line("Credits", Decimal(amount))], day, day)

    mark_paid(invoice("49.10"))
    time_machine.shift(timedelta(days=31))
    mark_paid(invoice("0.20"))
    invoice("999")
    add_sessions(owner.tenant, "success", count=3)
    add_sessions(outsider.tenant, "pending", "2028-03-31T23:00")
    add_sessions(owner.tenant, environment="sandbox")
    add_sessions(demo_tenant())
    put_on_starter(owner.tenant)
    master.log_in()
    master.client.post(f"{TENANTS}/{outsider.tenant.pk}/suspend")

    assert master.read("platform-stats") == {
        "total_tenants": 2,
        "active_tenants": 1,
        "paying_tenants": 1,
        "trial_tenants": 0,
        "suspended_tenants": 1,
        "total_sessions": 4,
        "sessions_today": 3,
        "total_revenue": 49.3,
        "revenue_this_month": 0.2,
        "average_sessions_per_tenant": 2,
        "platform_success_rate": 75,
    }


def test_a_master_admins_tenant_is_a_customer_once_it_has_a_session(master, owner):
    assert master.read("platform-stats")["total_tenants"] == 1
    add_sessions(master.tenant, environment="sandbox")
    assert master.read("platform-stats")["total_tenants"] == 2


def test_a_tenants_counts_add_up_to_its_list(master, owner):
    add_sessions(owner.tenant, count=3)
    add_sessions(owner.tenant, count=2, environment="sandbox")
    route = f"tenants/{owner.tenant.pk}"
    detail = master.read(route)

    assert (detail["total_sessions"], detail["sandbox_sessions"]) == (3, 2)
    assert master.read(f"{route}/sessions")["total"] == 5
    assert master.read(f"{route}/sessions", environment="production")["total"] == 3


def test_suspension_shuts_every_door_and_restoring_opens_them(master, owner, anonymous):
    server, login = owner.key_client(), {"email": owner.email, "password": PASSWORD}
    add_sessions(owner.tenant)

    def doors():
        return [
            owner.client.get("/api/v1/sessions"),
            server.get("/api/v1/sessions"),
            anonymous.post("/api/v1/auth/login", login),
            anonymous.post("/api/v1/auth/refresh", owner.tokens),
        ]

    assert master.client.post(f"{TENANTS}/{owner.tenant.pk}/suspend").json()["suspended_at"]
    assert [(d.status_code, "suspended" in d.json()["detail"]) for d in doors()] == [
        (403, True)
    ] * 4
    stranger = anonymous.post("/api/v1/auth/login", {**login, "password": "Wrong-horse-1"})
    assert stranger.status_code == 401

    assert master.client.post(f"{TENANTS}/{owner.tenant.pk}/restore").json()["status"] == "trial"
    assert [door.status_code for door in doors()] == [200] * 4
    assert doors()[0].json()["total"] == 1


def test_a_master_admin_cannot_suspend_themselves(master):
    assert master.client.post(f"{TENANTS}/{master.tenant.pk}/suspend").status_code == 409
    assert master.read(f"tenants/{master.tenant.pk}")["suspended_at"] is None


def test_a_master_admin_makes_another(master, anonymous):
    url, login = "/api/v1/admin/master-admins", {"email": "ops@example.net", "password": PASSWORD}

    assert master.client.post(url, {**login, "password": "weak"}).status_code == 400
    assert master.client.post(url, login).status_code == 201
    assert master.client.post(url, login).status_code == 409
    assert anonymous.post("/api/v1/auth/login", login).json()["user"]["role"] == "Master_Admin"
