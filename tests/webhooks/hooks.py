import uuid

from webhooks.models import EventType
from webhooks.services import emit

WEBHOOKS = "/api/v1/webhooks"


def settings_for(url, **changes):
    return {"url": url, "enabled": True, "events": EventType.values, **changes}


def happen(partner, event_type="session.completed", **data):
    return emit(partner.tenant, event_type, uuid.uuid4(), data)


class Hook:
    """A webhook, as its partner sees it through the API."""

    def __init__(self, partner, url, **changes):
        self.client, self.settings = partner.client, settings_for(url, **changes)
        response = self.client.post(WEBHOOKS, self.settings)
        assert response.status_code == 201, response.content
        self.created = response.json()
        self.id, self.secret = self.created["webhook_id"], self.created["secret"]
        self.path = f"{WEBHOOKS}/{self.id}"

    def get(self, suffix="", **query):
        response = self.client.get(self.path + suffix, query)
        assert response.status_code == 200, response.content
        return response.json()

    def post(self, suffix, body=None):
        return self.client.post(self.path + suffix, body)

    def put(self, **changes):
        return self.client.put(self.path, {**self.settings, **changes})

    def test(self):
        return self.post("/test").json()

    def statuses(self):
        return [each["status"] for each in self.get("/deliveries", limit=100)["deliveries"]]
