from celery import shared_task
from django.db import close_old_connections

from core.jobs import in_hand, runner
from core.outages.causes import despite_outage


@shared_task(name="jobs.run", ignore_result=True)
def run_job(job_id: int) -> None:
    try:
        with despite_outage(f"run job #{job_id}"), in_hand.message_at_stake():
            runner.run(job_id)
    finally:
        close_old_connections()
