"""The Fairness and Workers pages."""

from django.utils import timezone
from playwright.sync_api import expect

from core.jobs import workers
from core.jobs.runs import Run, RunOutcome, report
from tests.browser.review import review
from tests.fairness.verdicts import add_region, add_verdicts


def test_comparing_regions(dashboard, owner):
    page = dashboard
    add_region(owner.tenant, "North", 380, 12, 8)
    add_region(owner.tenant, "South", 160, 36, 4)
    add_region(owner.tenant, "West", 90, 7, 3)
    add_region(owner.tenant, "Islands" * 12, 5, 3)
    add_verdicts(owner.tenant, 20, 2, 1)
    page.goto("/dashboard/fairness?environment=production")
    page.get_by_label("Metadata key").fill("region")
    page.get_by_role("button", name="Apply").click()

    expect(page.get_by_text("South passes 15 points less often than North.")).to_be_visible()
    expect(page.get_by_role("row", name="Too small to tell")).to_contain_text("62.5%")
    review(page, "fairness")


def test_the_worker_log_follows_new_runs(open_dashboard, master):
    def ran(outcome, error=""):
        report(
            Run("sessions.score_attempt", "scoring", "88", 1, outcome, timezone.now(), 1840, error)
        )

    workers.beat()
    ran(RunOutcome.SUCCEEDED)
    ran(RunOutcome.FAILED, "OperationalError")
    page = open_dashboard(master)
    page.goto("/dashboard/admin/workers")
    ran(RunOutcome.SET_ASIDE, "OperationalError")
    expect(page.get_by_role("row", name="Set aside")).to_be_visible(timeout=20_000)
    review(page, "workers")

    page.get_by_label("Outcome").select_option("Failed")
    page.get_by_role("button", name="Search").click()
    expect(page.get_by_role("row")).to_have_count(2)
