"""Frees the jobs that a crash or an outage left behind, so that the next sweep wakes them."""

from django.core.cache import cache
from django.db.models import F, QuerySet
from django.utils import timezone

from core.jobs import in_hand, workers
from core.jobs.models import Job

BROKER_MARK = "jobs:broker-has-its-messages"


def take_over_from_dead_workers() -> None:
    """Only for a process that has itself been reaching the database for several beats.

    Just after an outage every heartbeat is old, though nobody has died.
    """
    # A worker may claim a job just before its first beat.
    held = _leased().filter(claimed_at__lt=timezone.now() - workers.PRESUMED_DEAD_AFTER)
    _end_leases(held.exclude(worker__in=workers.alive().values("name")))
    if workers.forget_dead():
        in_hand.messages_lost.set()  # Those that it had fetched and not yet begun.


def settle_own_leases() -> None:
    interrupted = set(in_hand.interrupted)
    if interrupted:
        Job.objects.filter(lease__in=interrupted).update(
            lease=None, leased_until=None, worker="", woken_at=None, tries=F("tries") - 1
        )
        in_hand.interrupted.difference_update(interrupted)
    # A restarted container has the host name and process id of the one that died.
    leases = set(_leased().filter(worker=workers.own_name()).values_list("lease", flat=True))
    if inherited := leases - in_hand.running - in_hand.interrupted:
        _end_leases(Job.objects.filter(lease__in=inherited))
        in_hand.messages_lost.set()


def notice_emptied_broker() -> None:
    """The cache and the messages share one Redis, so a mark in the first vouches for the second."""
    if cache.add(BROKER_MARK, True, timeout=None):
        in_hand.messages_lost.set()


def replace_lost_messages() -> None:
    """Nobody knows which were lost, so all are sent again. A spare one costs one query."""
    if not in_hand.messages_lost.is_set():
        return
    in_hand.messages_lost.clear()
    try:
        Job.objects.claimable(timezone.now()).exclude(woken_at=None).update(woken_at=None)
    except Exception:
        in_hand.messages_lost.set()
        raise


def _leased() -> QuerySet[Job]:
    return Job.objects.filter(leased_until__gt=timezone.now())


def _end_leases(jobs: QuerySet[Job]) -> None:
    """`worker` stays, which tells the next claim that this run never reported back."""
    jobs.update(leased_until=timezone.now(), woken_at=None)
