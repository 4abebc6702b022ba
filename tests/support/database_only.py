"""`--database-only` leaves out the tests that would run the same on any database."""

USING_IT = {"db", "transactional_db", "live_server"}


def pytest_addoption(parser):
    parser.addoption("--database-only", action="store_true", help=__doc__)


def pytest_collection_modifyitems(config, items):
    if config.getoption("--database-only"):
        config.hook.pytest_deselected(items=[item for item in items if not _uses_it(item)])
        items[:] = filter(_uses_it, items)


def _uses_it(item):
    return bool(USING_IT & set(item.fixturenames) or item.get_closest_marker("django_db"))
