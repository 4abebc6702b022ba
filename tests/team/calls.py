from django_scopes import scopes_disabled
from rest_framework.test import APIClient

from core.audit.models import AuditEntry
from core.jobs import runner
from core.jobs.models import Job
from tests.support.cast import PASSWORD

MEMBERS, INVITATIONS = "/api/v1/team/members", "/api/v1/team/invitations"
LEAVE = "/api/v1/team/leave"


def invite(admin, email="new@example.com", role="Reviewer"):
    return admin.client.post(INVITATIONS, {"email": email, "role": role})


def token_of(invitation):
    return invitation["invitation_url"].partition("token=")[2]


def accept(invitation, password=PASSWORD, **more):
    body = {"token": token_of(invitation), "password": password, **more}
    return APIClient().post("/api/v1/auth/accept-invitation", body)


def set_role(admin, member, role):
    return admin.client.patch(f"{MEMBERS}/{member.user.pk}", {"role": role})


def remove(admin, member):
    return admin.client.delete(f"{MEMBERS}/{member.user.pk}")


def run_jobs():
    for job_id in list(Job.objects.values_list("pk", flat=True)):
        runner.run(job_id)


def audited(prefix):
    with scopes_disabled():
        entries = AuditEntry.objects.filter(action__startswith=prefix).order_by("created_at")
        return [(entry.action, entry.actor_label, entry.details) for entry in entries]
