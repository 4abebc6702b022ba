"""Skips a test whose private PostgreSQL or Redis cannot be started, because it is not installed."""

import pytest

from benchmarks.stack.process import NotInstalled


@pytest.hookimpl(wrapper=True)
def pytest_runtest_setup():
    try:
        return (yield)
    except NotInstalled as error:
        pytest.skip(str(error))


pytest_runtest_call = pytest_runtest_setup
