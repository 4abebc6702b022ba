from concurrent.futures import ThreadPoolExecutor

from django.db import connections


def aside(function, *args, **kwargs):
    """Django's test client cannot share a thread with Playwright's event loop."""
    with ThreadPoolExecutor(1) as pool:
        try:
            return pool.submit(function, *args, **kwargs).result()
        finally:
            pool.submit(connections.close_all)
