"""Divides the tests into the quick ones, which run by default, and the rest.

A test is slow if it is marked so or uses a costly fixture, unless it is marked quick.
"""

import pytest

COSTLY_FIXTURES = {"browser", "server", "stack", "rendered", "clip"}


def pytest_addoption(parser):
    parser.addoption("--all", action="store_true", help="run the slow tests too")
    parser.addoption("--rest", action="store_true", help="run only the slow tests")


def names_tests(config):
    by_path = config.args_source is pytest.Config.ArgsSource.ARGS
    return bool(by_path or config.option.keyword or config.getoption("lf", False))


def is_slow(item):
    if item.get_closest_marker("quick"):
        return False
    return bool(item.get_closest_marker("slow") or COSTLY_FIXTURES & set(item.fixturenames))


def pytest_collection_modifyitems(config, items):
    if config.getoption("--rest"):
        keep_only(config, items, is_slow)
    elif _wants_only_quick(config):
        keep_only(config, items, lambda item: not is_slow(item))


def pytest_terminal_summary(terminalreporter, config):
    if _wants_only_quick(config):
        terminalreporter.write_line("These were the quick tests. --all adds the rest.")


def keep_only(config, items, is_wanted):
    config.hook.pytest_deselected(items=[item for item in items if not is_wanted(item)])
    items[:] = filter(is_wanted, items)


def _wants_only_quick(config):
    choices = ("--all", "--rest", "--database-only", "markexpr")
    return not (names_tests(config) or any(config.getoption(name, None) for name in choices))
