"""`--database-only` leaves out the tests that would run the same on any database."""

from tests.support.halves import keep_only

USING_IT = {"db", "transactional_db", "live_server"}


def pytest_addoption(parser):
    parser.addoption("--database-only", action="store_true", help=__doc__)


def pytest_collection_modifyitems(config, items):
    if config.getoption("--database-only"):
        keep_only(config, items, _uses_it)


def _uses_it(item):
    return bool(USING_IT & set(item.fixturenames) or item.get_closest_marker("django_db"))
