"""With VERAPROOF_TEST_NO_SKIPS=1, a skipped test is a failure."""

import os

import pytest


def _fail_if_skipped(report):
    forbidden = os.environ.get("VERAPROOF_TEST_NO_SKIPS") == "1"
    if forbidden and report.skipped and not hasattr(report, "wasxfail"):
        report.outcome = "failed"
        report.longrepr = f"VERAPROOF_TEST_NO_SKIPS=1 forbids this. {report.longrepr[-1]}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _fail_if_skipped((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _fail_if_skipped((yield))
