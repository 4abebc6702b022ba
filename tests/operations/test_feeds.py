from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection, transaction

from core import feeds
from core.models import FeedEntry


def test_an_entry_whose_id_commits_late_is_not_skipped(db):
    FeedEntry.objects.create(pk=20, feed="a", body={})
    [first] = feeds.after("a", 0)
    FeedEntry.objects.create(pk=10, feed="a", body={})

    assert [(each.pk, each.sequence) for each in feeds.after("a", first.sequence)] == [(10, 2)]


def test_listeners_amid_writers_all_see_every_entry_once(transactional_db):
    def write(writer):
        for number in range(20):
            with transaction.atomic():
                feeds.append("a", {"writer": writer, "number": number})
        connection.close()

    def listen():
        seen, is_last_look = [], False
        while not is_last_look:
            is_last_look = all(writer.done() for writer in writers)
            seen += [each.body for each in feeds.after("a", len(seen))]
        connection.close()
        return seen

    with ThreadPoolExecutor(5) as pool:
        writers = [pool.submit(write, writer) for writer in range(3)]
        first, second = [each.result() for each in [pool.submit(listen), pool.submit(listen)]]

    assert first == second
    for writer in range(3):
        assert [each["number"] for each in first if each["writer"] == writer] == list(range(20))


def test_a_listener_is_told_when_entries_are_gone(db, clock):
    feeds.append("a", {})
    clock.shift(feeds.KEPT_FOR + timedelta(seconds=1))
    feeds.append("a", {})
    feeds.tidy()

    assert [each.sequence for each in feeds.after("a", 1)] == [2]
    for sequence in (0, 3):
        with pytest.raises(feeds.CannotResume):
            feeds.after("a", sequence)
