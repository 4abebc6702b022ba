import pytest

from tests.analytics.history import moment


@pytest.fixture(autouse=True)
def _a_wednesday_after_a_leap_day(time_machine):
    time_machine.move_to(moment("2028-03-01T12:00"), tick=False)
