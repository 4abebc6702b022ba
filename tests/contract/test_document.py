"""The OpenAPI document is whole, and the committed copy is the one that is served."""

import json
import re

import jsonschema_rs
import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.validation import validate_schema

from tests.routes.areas import declared_routes
from tests.support.server import CHECKOUT
from veraproof.openapi.document import as_json

REFRESH = "Refresh it with: python manage.py openapi > docs/openapi.json"


@pytest.fixture(scope="module")
def document():
    return json.loads(as_json())


def operations(document, section="paths"):
    return {
        f"{method.upper()} {path}": operation
        for path, methods in document[section].items()
        for method, operation in methods.items()
    }


def json_bodies(document):
    for route, operation in (operations(document) | operations(document, "webhooks")).items():
        parts = {"request": operation.get("requestBody", {}), **operation["responses"]}
        for part, described in parts.items():
            if body := described.get("content", {}).get("application/json"):
                yield f"{route} {part}", body


def test_the_committed_copy_is_current(anonymous):
    served = anonymous.get("/api/v1/openapi.json").json()

    assert served == json.loads((CHECKOUT / "docs/openapi.json").read_bytes()), REFRESH


def test_it_is_valid_and_made_without_a_warning(document):
    validate_schema(document)

    assert not GENERATOR_STATS, [*GENERATOR_STATS._warn_cache, *GENERATOR_STATS._error_cache]


def test_every_route_is_described(document):
    pages = {f"GET /api/v1/{name}" for name in ("openapi.json", "docs", "redoc")}
    described = {
        route for route, operation in operations(document).items() if "summary" in operation
    }

    assert described == {route for route in declared_routes() if " /api/" in route} - pages


def test_every_json_answer_has_an_example(document):
    answers = {name: body for name, body in json_bodies(document) if re.search(r" 2\d\d$", name)}

    for area in ("analytics", "audit-log"):
        del answers[f"GET /api/v1/{area}/export 200"]  # A file to download.

    assert [name for name, body in answers.items() if "examples" not in body] == []


def test_every_example_fits_its_schema(document):
    misfits = [
        f"{name}: {error.message}"
        for name, body in json_bodies(document)
        for example in body.get("examples", {}).values()
        for error in jsonschema_rs.Draft202012Validator(
            {**body["schema"], "components": document["components"]}, validate_formats=True
        ).iter_errors(example["value"])
    ]

    assert misfits == []
