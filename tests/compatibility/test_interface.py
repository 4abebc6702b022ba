"""The committed OpenAPI file may only grow."""

import json

import pytest

from tests.compatibility.interface import breaks, flatten
from tests.compatibility.releases import OPENAPI, RELEASES, frozen_interface

SESSIONS = "/api/v1/sessions"


def document():
    return json.loads(OPENAPI.read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def current():
    return flatten(document())


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_nothing_that_a_release_offered_is_broken(release, current):
    frozen = frozen_interface(release)

    assert f"POST {SESSIONS}" in frozen
    assert breaks(frozen, current) == []


class Draft:
    def __init__(self):
        self.document = document()
        self.paths = self.document["paths"]
        self.schemas = self.document["components"]["schemas"]
        self.create, self.list = self.paths[SESSIONS]["post"], self.paths[SESSIONS]["get"]
        self.request, self.key = self.schemas["NewSessionRequest"], self.schemas["ApiKey"]
        self.statuses = self.schemas["Session"]["properties"]["status"]["enum"]
        event = self.document["webhooks"]["sessionEnded"]["post"]["requestBody"]["content"]
        self.event = self.schemas[event["application/json"]["schema"]["$ref"].split("/")[-1]]

    def ask_for(self, name, schema, required):
        self.request["properties"][name] = schema
        self.request["required"] += [name] * required

    def filter_by(self, name, required):
        parameter = {"in": "query", "name": name, "schema": TEXT, "required": required}
        self.list["parameters"].append(parameter)


TEXT = {"type": "string"}
NESTED = {"type": "object", "properties": {"inner": TEXT}, "required": ["inner"]}
BREAKING = {
    "GET /api/v1/api-keys: dropped": lambda d: d.paths.pop("/api/v1/api-keys"),
    f"POST {SESSIONS}: dropped": lambda d: d.paths[SESSIONS].pop("post"),
    "201 was dropped": lambda d: d.create["responses"].pop("201"),
    "X-Request-ID was dropped": lambda d: d.create["responses"]["201"]["headers"].clear(),
    "security Bearer was dropped": lambda d: d.create["security"].remove({"Bearer": []}),
    "query limit was dropped": lambda d: d.list["parameters"].clear(),
    "[] > name was dropped": lambda d: d.key["properties"].pop("name"),
    "metadata was dropped": lambda d: d.request["properties"].pop("metadata"),
    "event_type was dropped": lambda d: d.event["properties"].pop("event_type"),
    "total_calls was retyped": lambda d: d.key["properties"].update(total_calls=TEXT),
    "key_id was retyped": lambda d: d.key["properties"].update(key_id=TEXT),
    "name was retyped": lambda d: d.key["properties"]["name"].update(type=["string", "null"]),
    "return_url was retyped": lambda d: d.ask_for("return_url", {"type": "integer"}, False),
    "name may now be absent": lambda d: d.key["required"].remove("name"),
    "value 'timeout'": lambda d: d.statuses.remove("timeout"),
    "value 'face'": lambda d: d.request["properties"]["subject"]["enum"].remove("face"),
    "only some values": lambda d: d.request["properties"]["return_url"].update(enum=["a"]),
    "reason is now required": lambda d: d.ask_for("reason", TEXT, True),
    "metadata is now required": lambda d: d.request["required"].append("metadata"),
    "query region is now required": lambda d: d.filter_by("region", True),
}


@pytest.mark.parametrize("complaint", BREAKING)
def test_the_comparison_notices(complaint, current):
    draft = Draft()
    BREAKING[complaint](draft)

    assert any(complaint in each for each in breaks(current, flatten(draft.document)))


def test_growth_and_renamed_components_break_nothing(current):
    draft = Draft()
    draft.paths["/api/v1/new"] = {"post": draft.create}
    draft.create["responses"]["418"] = {}
    draft.ask_for("extra", NESTED, False)
    draft.filter_by("region", False)
    draft.key["properties"]["extra"] = TEXT
    draft.key["required"].append("extra")
    draft.statuses.append("paused")
    renamed = json.dumps(draft.document).replace("NewSessionRequest", "Renamed")

    grown = flatten(json.loads(renamed))

    assert grown != current
    assert breaks(current, grown) == []
