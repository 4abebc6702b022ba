"""What becomes of a key when its request fails part-way, on routes that fail when told to."""

from datetime import timedelta

import pytest
import time_machine
from django.urls import path
from django.utils import timezone
from rest_framework.response import Response
from rest_framework.test import APIClient

from accounts.models import Tenant
from core.api import PublicAPIView
from core.errors import QuotaExceeded
from core.idempotency.decorators import idempotent, idempotent_with_calls, operation_id

pytestmark = [pytest.mark.urls(__name__), pytest.mark.django_db]

faults = []
operations = []


class Killed(BaseException):
    """Passes every `except Exception`, as the end of the process would."""


class Creates(PublicAPIView):
    @idempotent
    def post(self, request):
        Tenant.objects.create()
        if faults:
            raise faults.pop()
        return Response(status=204)


class Charges(PublicAPIView):
    @idempotent_with_calls
    def post(self, request):
        operations.append(operation_id(request))
        if faults:
            raise faults.pop()
        return Response({"paid": True})


urlpatterns = [path("create", Creates.as_view()), path("charge", Charges.as_view())]
handler500 = "core.errors.server_error"


@pytest.fixture(autouse=True)
def _nothing_yet():
    faults.clear()
    operations.clear()


def send(url):
    return APIClient(raise_request_exception=False).post(url, headers={"Idempotency-Key": "k"})


def test_a_crash_undoes_a_creation_and_frees_its_key():
    before = Tenant.objects.count()
    faults.extend([RuntimeError(), Killed()])
    with pytest.raises(Killed):
        send("/create")

    assert [send("/create").status_code for _ in range(3)] == [500, 204, 204]
    assert Tenant.objects.count() == before + 1


def test_a_refusal_is_replayed():
    faults.append(QuotaExceeded())

    assert [send("/charge").status_code for _ in range(2)] == [403, 403]
    assert len(operations) == 1


def test_a_charge_that_met_a_fault_runs_again_as_the_same_operation():
    faults.append(RuntimeError())

    assert [send("/charge").status_code for _ in range(3)] == [500, 200, 200]
    assert operations == [operations[0]] * 2


def test_a_charge_that_never_ended_holds_its_key_only_for_the_lease():
    faults.append(Killed())
    with pytest.raises(Killed):
        send("/charge")

    waiting = send("/charge")
    assert (waiting.status_code, waiting["Retry-After"]) == (409, "1")
    with time_machine.travel(timezone.now() + timedelta(minutes=2)):
        assert send("/charge").status_code == 200
    assert operations == [operations[0]] * 2
