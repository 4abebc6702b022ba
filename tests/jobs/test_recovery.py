import errno
import threading
from datetime import timedelta

import pytest
from django.core.cache import cache
from django.db import OperationalError, connection
from django.utils import timezone

from core.jobs import in_hand, recovery, workers
from core.jobs.models import Job, Worker
from core.jobs.runner import CRASHED, OUTAGE_PAUSE, claim, run
from core.jobs.services import enqueue
from core.jobs.sweeper import QUEUE_HEAD, Sweeper, sweep
from core.jobs.tasks import run_job
from core.outages.causes import Outage, Unavailable
from tests.jobs.threads import at_once

pytestmark = pytest.mark.django_db


@pytest.fixture(autouse=True)
def _fresh_process():
    for memory in (in_hand.running, in_hand.interrupted, in_hand.messages_lost):
        memory.clear()


def claim_as(name, job):
    assert claim(job.pk)
    Job.objects.filter(pk=job.pk).update(worker=name)
    Worker.objects.update_or_create(name=name, defaults={"seen_at": timezone.now()})


def crash(job, clock):
    claim_as("doomed:1", job)
    clock.shift(workers.PRESUMED_DEAD_AFTER + timedelta(seconds=1))
    recovery.take_over_from_dead_workers()


def database_away(*arguments):
    raise OperationalError from Unavailable(Outage.DATABASE)


def test_an_outage_of_any_length_uses_no_try(define, clock):
    done, is_full = [], True

    def work():
        if is_full:
            raise OSError(errno.ENOSPC, "No space left on device")

    job = enqueue(define(work, commit=done.append, max_tries=1))
    for _ in range(10):
        run(job.pk)
        clock.shift(OUTAGE_PAUSE)
    assert Job.objects.values_list("tries", "set_aside_at").get() == (0, None)
    is_full = False
    run(job.pk)
    assert done == [None]


@pytest.mark.django_db(transaction=True)
def test_a_run_that_could_not_report_is_handed_back_when_the_database_returns(define, clock):
    job = enqueue(define(lambda: connection.execute_wrappers.append(database_away)))
    try:
        run_job(job.pk)
    finally:
        connection.execute_wrappers.remove(database_away)
    assert Job.objects.get().lease

    recovery.settle_own_leases()

    assert sweep() == 1
    job = claim(job.pk)
    assert (job.tries, job.crashes) == (1, 0)


@pytest.mark.django_db(transaction=True)
def test_a_message_that_met_an_outage_is_sent_again(define, clock):
    job = enqueue(define())
    with connection.execute_wrapper(database_away):
        run_job(job.pk)
    recovery.replace_lost_messages()
    assert sweep() == 1


def test_only_the_jobs_of_a_silent_worker_are_taken_over(define, clock):
    kind = define()
    orphan, slow = enqueue(kind), enqueue(kind)
    claim_as("dead:1", orphan)
    claim_as("alive:1", slow)
    clock.shift(workers.PRESUMED_DEAD_AFTER)
    recovery.take_over_from_dead_workers()
    assert sweep() == 0

    clock.shift(1)
    Worker.objects.filter(name="alive:1").update(seen_at=timezone.now())
    recovery.take_over_from_dead_workers()

    assert sweep() == 1
    assert claim(orphan.pk)
    assert not claim(slow.pk)


def test_a_worker_that_has_only_just_reached_the_database_presumes_nobody_dead(define, clock):
    job = enqueue(define())
    claim_as("cut-off-too:1", job)
    clock.shift(3 * workers.PRESUMED_DEAD_AFTER)
    Sweeper()._beat()
    assert not claim(job.pk)


def test_a_process_frees_the_jobs_of_a_dead_one_with_its_name_and_keeps_its_own(define, clock):
    kind = define()
    inherited = claim(enqueue(kind).pk)
    in_hand.running.clear()
    own = claim(enqueue(kind).pk)
    recovery.settle_own_leases()
    assert claim(inherited.pk)
    assert not claim(own.pk)


def test_the_whole_backlog_is_woken_once_when_the_broker_is_emptied(define, clock):
    def woken():
        recovery.notice_emptied_broker()
        recovery.replace_lost_messages()
        return sweep()

    kind = define()
    woken()
    for _ in range(3 * QUEUE_HEAD):
        enqueue(kind)
    assert woken() == 0
    cache.clear()
    assert [woken(), woken()] == [3 * QUEUE_HEAD, 0]


def test_three_crashes_set_a_job_aside(define, clock):
    calls = []
    job = enqueue(define(lambda: calls.append("work"), give_up=lambda: calls.append("give up")))
    for _ in range(3):
        crash(job, clock)
    run(job.pk)
    assert (calls, Job.objects.get().last_error) == (["give up"], CRASHED)


def test_crashes_leave_a_job_all_its_tries(define, clock):
    results = iter([{}, {}, {"answer": 42}])
    done = []
    job = enqueue(define(lambda: next(results)["answer"], commit=done.append))
    for _ in range(2):
        crash(job, clock)
    for _ in range(3):
        run(job.pk)
        clock.shift(60)
    assert done == [42]


@pytest.mark.django_db(transaction=True)
def test_jobs_that_shared_a_crash_run_alone_and_others_together(define, clock):
    inside, company = set(), {}
    both = threading.Barrier(2)

    def work(name):
        inside.add(name)
        if name.startswith("pair"):
            both.wait(30)
        threading.Event().wait(0.1)
        company[name] = inside - {name}
        inside.remove(name)

    kind = define(work)
    suspects = [enqueue(kind, name=f"suspect {n}") for n in range(3)]
    for job in suspects:
        crash(job, clock)
    others = [enqueue(kind, name=f"other {n}") for n in range(3)]
    at_once(*[lambda job=job: run(job.pk) for job in others + suspects])
    pair = [enqueue(kind, name=f"pair {n}") for n in range(2)]
    at_once(*[lambda job=job: run(job.pk) for job in pair])

    assert not Job.objects.exists()
    assert [company[f"suspect {n}"] for n in range(3)] == [set()] * 3
