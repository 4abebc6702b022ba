"""Every counter and histogram. No label names a tenant or a person."""

from accounts.models import Environment
from adminpanel.operations.instruments import Count, Histogram
from core.jobs.models import Queue
from core.jobs.runs import RunOutcome
from scoring.report import Verdict
from sessions_app.models import Status

_ENVIRONMENTS = {"environment": Environment.values}
_SLOW = (0.5, 1, 2, 3, 5, 10, 20, 30, 60, 120)

REQUESTS = Count("veraproof_http_requests_total", "Requests answered.")
REQUEST_ERRORS = Count("veraproof_http_errors_total", "Requests answered with a 5xx status.")
REQUEST_TIME = Histogram(
    "veraproof_http_request_duration_seconds",
    "Time to answer a request.",
    (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10),
)
SESSIONS_CREATED = Count("veraproof_sessions_created_total", "Sessions created.", {**_ENVIRONMENTS})
SESSIONS_ENDED = Count(
    "veraproof_sessions_ended_total",
    "Sessions ended.",
    {**_ENVIRONMENTS, "status": [name for name in Status.values if name != Status.PENDING]},
)
VERDICTS = Count(
    "veraproof_verdicts_total",
    "Sessions that ended with a verdict.",
    {**_ENVIRONMENTS, "verdict": [verdict.value for verdict in Verdict]},
)
SCORING_TIME = Histogram(
    "veraproof_scoring_duration_seconds", "Time that a worker spent on scoring a capture.", _SLOW
)
VERDICT_WAIT = Histogram(
    "veraproof_verdict_wait_seconds", "Time from an accepted upload to its verdict.", _SLOW
)
JOB_RUNS = Count(
    "veraproof_job_runs_total",
    "Runs of jobs, without idle periodic ones.",
    {"queue": Queue.values, "outcome": RunOutcome.values},
)
WEBHOOK_ATTEMPTS = Count(
    "veraproof_webhook_attempts_total",
    "Attempts to deliver a webhook.",
    {"outcome": ["succeeded", "failed"]},
)
WEBHOOKS_GIVEN_UP = Count(
    "veraproof_webhook_deliveries_failed_total", "Deliveries whose last retry failed."
)

ALL: tuple[Count | Histogram, ...] = (
    *(REQUESTS, REQUEST_ERRORS, REQUEST_TIME),
    *(SESSIONS_CREATED, SESSIONS_ENDED, VERDICTS, SCORING_TIME, VERDICT_WAIT),
    *(JOB_RUNS, WEBHOOK_ATTEMPTS, WEBHOOKS_GIVEN_UP),
)
