"""Shares the tests out among workers, a file at a time, unless some were asked for by name."""

import os

import pytest
from xdist.scheduler import LoadScopeScheduling

from tests.support.halves import is_slow, names_tests

MOST_WORKERS = 8
# All the files of such a folder use the same servers, so one worker takes them.
SHARING_SERVERS = ("tests/guide/", "tests/scale/")


class ByFile(LoadScopeScheduling):
    def _split_scope(self, nodeid):
        folders = (folder for folder in SHARING_SERVERS if nodeid.startswith(folder))
        return next(folders, nodeid.partition("::")[0])


@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config):
    option = config.option
    option.loadscopereorder = False
    is_worker = hasattr(config, "workerinput")
    if option.numprocesses is None and not (is_worker or option.usepdb or names_tests(config)):
        # One more than there are cores, since some test is nearly always waiting.
        option.numprocesses = min(_cores() + 1, MOST_WORKERS)


def pytest_xdist_make_scheduler(config, log):
    return ByFile(config, log)


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Slow files go first, so that the workers end together.

    pytest-django has sorted the tests by their use of the database, which would start a file's
    servers several times.
    """
    slow_files = {item.path for item in items if is_slow(item)}
    items.sort(key=lambda item: (item.path not in slow_files, item.path))


def _cores():
    has_affinity = hasattr(os, "sched_getaffinity")
    return len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1
