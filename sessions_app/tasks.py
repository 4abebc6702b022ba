from datetime import timedelta

from django.conf import settings

from core.jobs.models import Queue
from core.jobs.registry import JobKind, register
from sessions_app.services import sessions, verdicts

SCORE_ATTEMPT = register(
    JobKind(
        name="sessions.score_attempt",
        work=verdicts.score_attempt,
        commit=verdicts.record_verdict,
        give_up=verdicts.give_up_scoring,
        queue=Queue.SCORING,
        # Beyond the decoder's deadline, the lease covers fetching and storing the files.
        lease=timedelta(seconds=settings.SCORING_DEADLINE_SECONDS + 30),
    )
)

APPLY_DEADLINES = register(
    JobKind(
        name="sessions.apply_deadlines",
        work=sessions.apply_all_deadlines,
        every=timedelta(seconds=5),
    )
)


def _advance_sample(attempt_id: str) -> None:
    # Imported here because sending a capture needs SCORE_ATTEMPT from this module.
    from sessions_app.services.samples import advance_sample

    advance_sample(attempt_id)


ADVANCE_SAMPLE = register(JobKind(name="sessions.advance_sample", work=_advance_sample))
