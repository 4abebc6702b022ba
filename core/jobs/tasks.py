from celery import shared_task
from django.db import close_old_connections

from core.jobs import runner


@shared_task(name="jobs.run", ignore_result=True)
def run_job(job_id: int) -> None:
    try:
        runner.run(job_id)
    finally:
        close_old_connections()
