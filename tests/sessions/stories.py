"""Sessions with a past, for the pages that show them."""

from django.utils import timezone

from core.jobs.models import Job
from core.jobs.runner import run
from tests.sessions.phone import Phone, sample_files

MARKUP = "<img src=x onerror=alert(1)>"


def run_due_jobs():
    due = Job.objects.claimable(timezone.now()).filter(kind__startswith="sessions.")
    while job := due.filter(is_periodic=False).order_by("due_at").first():
        run(job.pk)


def evidence_path(phone):
    return f"/dashboard/sessions/{phone.session_id}"


def third_time(owner, clock, sample="genuine", **fields):
    """An abandoned attempt, an unreadable one, and then a sample that is really scored."""
    phone = Phone(owner.key_client("sandbox"), clock, **fields)
    phone.start()
    phone.act("abandon")
    phone.send()
    run_due_jobs()
    phone.send(*sample_files(sample), sample=sample)
    run_due_jobs()
    return phone
