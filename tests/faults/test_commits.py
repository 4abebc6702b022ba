"""An outage at the worst moment, which only a stand-in can hit every time."""

from datetime import UTC, datetime

import pytest
import redis
import time_machine
from django.core.cache import cache
from django.core.files.storage import default_storage
from django.db import OperationalError, connection
from django_scopes import scopes_disabled

from core.jobs.models import Job
from core.jobs.tasks import run_job
from core.outages.causes import Outage, Unavailable
from sessions_app import storage
from sessions_app.models import Attempt
from tests.sessions.phone import Phone

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def phone(owner):
    with time_machine.travel(datetime.now(UTC), tick=False) as clock:
        yield Phone(owner.key_client("sandbox"), clock)


def redis_away(*arguments, **options):
    raise redis.ConnectionError


def stored_files(phone, owner):
    return default_storage.listdir(storage.folder_of(owner.tenant.pk, phone.session_id))[1]


def test_an_upload_is_accepted_though_the_reply_to_its_commit_is_lost(phone, owner, monkeypatch):
    phone.record()
    commit = connection.commit

    def commit_unheard():
        monkeypatch.undo()
        commit()
        raise OperationalError from Unavailable(Outage.DATABASE)

    monkeypatch.setattr(connection, "commit", commit_unheard)
    assert phone.upload().status_code == 202
    with scopes_disabled():
        assert default_storage.exists(Attempt.objects.get().video_key)
    assert (Job.objects.filter(queue="scoring").count(), len(stored_files(phone, owner))) == (1, 2)


def test_an_upload_is_accepted_though_no_worker_can_be_woken(phone, monkeypatch):
    phone.record()
    monkeypatch.setattr(run_job, "apply_async", redis_away)
    assert phone.upload().status_code == 202
    assert Job.objects.filter(queue="scoring").count() == 1


def test_an_answer_stands_though_it_cannot_be_counted(anonymous, monkeypatch):
    monkeypatch.setattr(cache, "add", redis_away)
    assert anonymous.get("/api/v1/sessions").status_code == 401


def test_a_counter_that_vanishes_refuses_nobody(owner, monkeypatch):
    client, increment = owner.key_client("sandbox"), cache.incr

    def emptied_first(key):
        cache.clear()
        return increment(key)

    assert client.get("/api/v1/sessions").status_code == 200
    monkeypatch.setattr(cache, "incr", emptied_first)
    assert client.get("/api/v1/sessions").status_code == 200
