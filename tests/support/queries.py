from django.db import connection
from django.test.utils import CaptureQueriesContext


def assert_queries_do_not_grow(client, url, add_rows):
    """`add_rows()` is called twice, and each time adds rows that the page shows."""
    add_rows()
    client.get(url)  # A first visit may create what later ones only read.
    few = _queries_of(client, url)
    add_rows()
    more = _queries_of(client, url)
    assert len(more) <= len(few), "\n".join([f"{len(few)} queries became {len(more)}:", *more])


def _queries_of(client, url):
    with CaptureQueriesContext(connection) as captured:
        response = client.get(url)
    assert response.status_code == 200
    return [query["sql"] for query in captured]
