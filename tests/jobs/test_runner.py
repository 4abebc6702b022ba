from datetime import timedelta

import pytest
from django.utils import timezone

from accounts.models import Tenant
from core.jobs.models import Job
from core.jobs.registry import DEFAULT_LEASE
from core.jobs.runner import claim, run
from core.jobs.services import enqueue, release_leases
from tests.jobs.threads import at_once

pytestmark = pytest.mark.django_db


def fail(*_):
    raise RuntimeError("a customer's name")


def test_the_result_reaches_commit_once_however_many_messages_come(define):
    results = []
    job = enqueue(define(lambda n: n * 2, commit=lambda result, n: results.append(result)), n=21)
    run(job.pk)
    run(job.pk)
    assert results == [42]
    assert not Job.objects.exists()


@pytest.mark.django_db(transaction=True)
def test_one_of_many_workers_gets_the_claim(define):
    job = enqueue(define())
    assert sum(map(bool, at_once(*[lambda: claim(job.pk)] * 8))) == 1


@pytest.mark.parametrize("successor_finishes", [True, False])
def test_a_worker_that_lost_its_lease_commits_nothing(define, clock, successor_finishes):
    results = []
    names = iter(["stale", "successor"])

    def work():
        name = next(names)
        if name == "stale":
            clock.shift(DEFAULT_LEASE)
            (run if successor_finishes else claim)(job.pk)
        return name

    job = enqueue(define(work, commit=results.append))
    run(job.pk)

    assert results == (["successor"] if successor_finishes else [])
    assert Job.objects.exists() != successor_finishes


def test_a_failing_job_backs_off_and_is_set_aside_after_three_tries(define, clock):
    given_up = []
    job = enqueue(define(fail, give_up=lambda: given_up.append(True)))

    for tries, seconds in ((1, 1), (2, 2)):
        run(job.pk)
        run(job.pk)
        job.refresh_from_db()
        assert (job.tries, job.due_at - timezone.now()) == (tries, timedelta(seconds=seconds))
        clock.shift(seconds)
    run(job.pk)
    clock.shift(3600)
    release_leases()
    run(job.pk)

    job.refresh_from_db()
    assert (job.tries, job.last_error, given_up) == (3, "RuntimeError", [True])
    assert job.set_aside_at


def test_a_job_that_kills_three_workers_is_not_given_a_fourth(define, clock):
    calls = []
    job = enqueue(define(lambda: calls.append("work"), give_up=lambda: calls.append("give up")))
    for _ in range(3):
        assert claim(job.pk)
        clock.shift(DEFAULT_LEASE)
    run(job.pk)
    assert calls == ["give up"]


def test_a_commit_that_fails_leaves_nothing_behind_and_is_retried(define):
    job = enqueue(define(commit=lambda result: fail(Tenant.objects.create())))
    run(job.pk)
    assert not Tenant.objects.exists()
    assert (Job.objects.get().tries, Job.objects.get().lease) == (1, None)


def test_giving_up_is_tried_until_it_works(define, clock):
    outcomes = iter([fail, fail, Tenant.objects.create])
    job = enqueue(define(fail, give_up=lambda: next(outcomes)(), max_tries=1))
    for _ in range(3):
        assert not Job.objects.get().set_aside_at
        run(job.pk)
        clock.shift(10)
    assert Job.objects.get().set_aside_at
    assert Tenant.objects.count() == 1


def test_a_restart_frees_the_jobs_of_the_process_that_died(define):
    job = enqueue(define())
    assert claim(job.pk)
    assert not claim(job.pk)
    release_leases()
    assert claim(job.pk)


def test_a_kind_from_a_newer_release_is_left_alone():
    job = Job.objects.create(kind="later.job", queue="default")
    run(job.pk)
    assert Job.objects.get().tries == 0
