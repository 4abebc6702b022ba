"""Reads the audit log as a partner does."""

LOG = "/api/v1/audit-log"


def entries(partner, **filters):
    response = partner.client.get(LOG, filters)
    assert response.status_code == 200, response.content
    return response.json()["entries"]
