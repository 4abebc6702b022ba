"""schemathesis sends each operation valid and invalid requests, in this process."""

import json
import re
from contextlib import ExitStack, contextmanager

import hypothesis
import pytest
import schemathesis
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, transaction
from schemathesis import GenerationMode, checks

from accounts.models import Role
from tests.routes.areas import AREA_OF
from tests.support.cast import Partner
from tests.support.receiver import fence
from tests.support.server import CHECKOUT

DOCUMENT = json.loads((CHECKOUT / "docs/openapi.json").read_bytes())
ROUTES = [
    f"{method.upper()} {path}" for path in DOCUMENT["paths"] for method in DOCUMENT["paths"][path]
]
CHECKS = [
    checks.not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_headers_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture(scope="module")
def schema():
    loaded = schemathesis.openapi.from_dict(DOCUMENT)
    # Made-up credentials would end most requests at the 401, which the route table covers.
    loaded.config.generation.update(with_security_parameters=False)
    loaded.app = WSGIHandler()
    return loaded


@pytest.fixture
def master(db, settings, monkeypatch):
    fence(monkeypatch)  # Generated webhook URLs are neither looked up nor contacted.
    settings.RATE_LIMITS = dict.fromkeys(settings.RATE_LIMITS, "100000/m")
    return Partner("master@example.net", Role.MASTER_ADMIN)


@contextmanager
def undone_afterwards():
    """Each request meets the same objects, in a transaction that Django must not close."""
    with ExitStack() as stack, transaction.atomic():
        for signal in (request_started, request_finished):
            signal.disconnect(close_old_connections)
            stack.callback(signal.connect, close_old_connections)
        yield
        transaction.set_rollback(True)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.slow
def test_no_answer_is_a_500_or_outside_the_schema(route, schema, master):
    method, path = route.split()
    operation = schema[path][method]
    objects = AREA_OF[route].values(master)
    real_ids = {name: str(objects[name]) for name in re.findall(r"\{(\w+)\}", path)}
    bearer = {"Authorization": f"Bearer {master.tokens['access_token']}"}

    def check(case):
        with undone_afterwards():
            response = case.call(headers=bearer)
        assert response.status_code != 401 or "/auth/" in path
        case.validate_response(response, checks=CHECKS)

    def explore(cases, count):
        quick = hypothesis.settings(
            max_examples=count,
            phases=[hypothesis.Phase.generate],  # Shrinking one failure can take minutes.
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        quick(hypothesis.given(cases)(check))()

    described = DOCUMENT["paths"][path][method.lower()]
    body = described.get("requestBody", {}).get("content", {}).get("application/json", {})
    for example in body.get("examples", {}).values():
        check(operation.Case(path_parameters=real_ids, body=example["value"]))
    explore(operation.as_strategy(path_parameters=real_ids), 12)
    if real_ids:
        explore(operation.as_strategy(), 3)
    if "requestBody" in described or any(
        p["in"] == "query" for p in described.get("parameters", ())
    ):
        invalid = GenerationMode.NEGATIVE
        explore(operation.as_strategy(generation_mode=invalid, path_parameters=real_ids), 10)
