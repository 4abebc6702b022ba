from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django_scopes import scopes_disabled

from adminpanel.health import report
from adminpanel.health.recorder import Recorder
from adminpanel.operations import catalogue, counters
from adminpanel.operations.models import Increment
from core.jobs import workers
from core.jobs.models import Job
from core.jobs.runner import run
from core.jobs.sweeper import Sweeper
from sessions_app.models import Session
from tests.support.waiting import wait_for


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer wrong", "Bearer é", "Basic scrape-token"])
def test_only_the_token_opens_the_route(scrape, client, settings, header):
    assert client.get("/metrics", headers={"Authorization": header}).status_code == 401
    settings.METRICS_TOKEN = ""
    assert client.get("/metrics", headers={"Authorization": header}).status_code == 404


def test_requests_of_all_processes_add_up_and_outlive_their_minutes(scrape, clock):
    for milliseconds in (5, 300):
        process = Recorder()
        process.count(milliseconds, is_error=False)
        process.count(20_000, is_error=True)
        process.flush()
        clock.shift(timedelta(days=100))
    report.prune()
    seen = scrape()

    assert (seen["http_requests_total"], seen["http_errors_total"]) == (4, 2)
    buckets = ("0.005", "0.25", "0.5", "10.0", "+Inf")
    counts = [seen[f"http_request_duration_seconds_bucket {bound}"] for bound in buckets]
    assert counts == [1, 1, 2, 2, 4]
    assert seen["http_request_duration_seconds_sum"] == 40.305


def test_a_verdict_is_counted_for_good(scrape, phone, clock):
    phone.send()  # Not a video, so nothing is settled.
    clock.shift(4)
    waiting = scrape()
    assert (waiting["queue_depth scoring"], waiting["queue_oldest_age_seconds scoring"]) == (1, 4)
    run(Job.objects.get(queue="scoring").pk)
    phone.post("/cancel")
    with scopes_disabled():
        verdict = Session.objects.get().verdict
        Session.objects.all().delete()
    counters.fold()
    seen = scrape()

    assert seen["queue_depth scoring"] == seen["queue_oldest_age_seconds scoring"] == 0
    assert seen["sessions_created_total sandbox"] == 1
    assert seen["sessions_ended_total sandbox cancelled"] == 1
    assert seen[f"verdicts_total sandbox {verdict}"] == 1
    assert (seen["scoring_duration_seconds_count"], seen["verdict_wait_seconds_sum"]) == (1, 4)


def test_a_counter_never_dips_while_it_is_written_and_folded(transactional_db):
    [series] = one = catalogue.REQUESTS.one()

    def repeat(step):
        try:
            return [step() for _ in range(40)]
        finally:
            connection.close()

    Increment.objects.bulk_create(Increment(name=series[0], amount=1) for _ in range(2000))
    steps = [lambda: counters.totals()[series], *[lambda: counters.add(one), counters.fold] * 2]
    with ThreadPoolExecutor(len(steps)) as pool:
        seen, *_ = pool.map(repeat, steps)
    counters.fold()

    assert seen == sorted(seen)
    assert 2000 <= seen[0] <= seen[-1] <= 2080
    assert list(Increment.objects.values_list("amount", flat=True)) == [2080]


def test_a_worker_is_alive_until_it_stops(transactional_db, scrape, define):
    sweeper = Sweeper(0.01)
    sweeper.start()
    try:
        wait_for(lambda: scrape()["workers"] == 1)
    finally:
        sweeper.stop()
    assert scrape()["workers"] == 0


def test_a_silent_worker_is_presumed_dead(scrape, clock):
    workers.beat()
    clock.shift(10)
    assert scrape()["workers"] == 1
    clock.shift(1)
    assert scrape()["workers"] == 0
