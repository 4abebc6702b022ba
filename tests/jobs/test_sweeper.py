from datetime import timedelta

import pytest
from django.db import transaction
from django.utils import timezone

from core.jobs.models import Job, Queue
from core.jobs.registry import DEFAULT_LEASE
from core.jobs.runner import claim, run
from core.jobs.services import enqueue, release_leases
from core.jobs.sweeper import PRESUMED_LOST_AFTER, QUEUE_HEAD, sweep
from tests.support.waiting import wait_for

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("queue", Queue)
def test_a_worker_is_woken_by_the_commit_and_not_by_a_rollback(define, clock, worker, queue):
    done = []
    kind = define(commit=lambda result, name: done.append(name), queue=queue)
    with transaction.atomic():
        enqueue(kind, name="rolled back")
        transaction.set_rollback(True)
    with transaction.atomic():
        enqueue(kind, name="committed")

    wait_for(lambda: not Job.objects.exists(), timeout=10)
    assert done == ["committed"]


def test_the_sweeper_brings_a_job_whose_message_was_lost(define, clock, worker):
    done = []
    kind = define(commit=done.append)
    Job.objects.create(kind=kind.name, queue=kind.queue, woken_at=timezone.now())
    clock.shift(PRESUMED_LOST_AFTER)
    wait_for(lambda: done, timeout=10)


def test_a_backlog_is_not_flooded_with_repeats(define, clock):
    kind = define()
    jobs = [enqueue(kind) for _ in range(5 * QUEUE_HEAD)]
    assert sweep() == 0
    clock.shift(PRESUMED_LOST_AFTER)
    assert [sweep() for _ in range(3)] == [QUEUE_HEAD, 0, 0]

    for job in jobs[:3]:
        run(job.pk)
    assert sweep() == 3


def test_a_restart_wakes_the_whole_backlog_once(define, clock):
    kind = define()
    for _ in range(3 * QUEUE_HEAD):
        enqueue(kind)
    release_leases()
    assert [sweep(), sweep()] == [3 * QUEUE_HEAD, 0]


def test_a_job_is_woken_when_its_lease_runs_out(define, clock):
    claim(enqueue(define()).pk)
    clock.shift(DEFAULT_LEASE - timedelta(seconds=1))
    assert sweep() == 0
    clock.shift(1)
    assert sweep() == 1


def test_a_periodic_job_keeps_one_row_and_outlives_its_failures(define, clock):
    runs = []

    def work():
        runs.append(len(runs))
        if len(runs) <= 4:
            raise RuntimeError

    define(work, every=timedelta(minutes=1))
    for _ in range(6):
        assert sweep() == 1
        run(Job.objects.get().pk)
        assert sweep() == 0
        clock.shift(60)

    assert len(runs) == 6
    assert (Job.objects.get().tries, Job.objects.get().set_aside_at) == (0, None)
