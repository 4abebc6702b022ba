from datetime import timedelta

from accounts.team import invitations
from core.jobs.registry import JobKind, register

register(JobKind("team.forget_invitations", invitations.forget_expired, every=timedelta(hours=6)))
