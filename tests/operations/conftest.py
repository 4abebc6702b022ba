import pytest
from django.test import Client
from prometheus_client.parser import text_string_to_metric_families

from tests.jobs.conftest import define
from tests.sessions.conftest import clock, phone

__all__ = ["clock", "define", "phone"]


@pytest.fixture
def scrape(db, settings):
    """Gives each sample's value under its name, followed by its labels' values."""
    settings.METRICS_TOKEN = "scrape-token"

    def scrape():
        response = Client().get("/metrics", headers={"Authorization": "Bearer scrape-token"})
        assert response.status_code == 200
        return {
            " ".join([each.name.removeprefix("veraproof_"), *each.labels.values()]): each.value
            for family in text_string_to_metric_families(response.text)
            for each in family.samples
        }

    return scrape


@pytest.fixture
def runs(master):
    def runs(**query):
        master.log_in()
        response = master.client.get("/api/v1/admin/worker-activity", query)
        assert response.status_code == 200, response.content
        return response.json()["activity"]

    return runs
