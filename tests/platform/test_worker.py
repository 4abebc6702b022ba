import threading

from celery import shared_task

release = threading.Event()
started = threading.Semaphore(0)
answered = threading.Event()


@shared_task
def occupy():
    started.release()
    release.wait(60)


@shared_task
def answer():
    answered.set()


def test_a_backlog_of_scoring_does_not_delay_other_work(worker, settings):
    try:
        for _ in range(20):
            occupy.apply_async(queue="scoring")
        for _ in range(settings.WORKER_CONCURRENCY):
            assert started.acquire(timeout=30)

        answer.delay()

        assert answered.wait(30)
        assert not started.acquire(timeout=0.2), "more ran at once than WORKER_CONCURRENCY"
    finally:
        release.set()
