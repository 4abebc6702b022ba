"""Days, weeks from Monday and calendar months, in UTC."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from typing import Literal


@dataclass(frozen=True)
class Period:
    """Numbers its periods in order, so that no date arithmetic can leave the calendar."""

    unit: Literal["day", "week", "month"]
    default_count: int
    number_of: Callable[[date], int]
    start_of: Callable[[int], date]

    def numbers(self, first: date, last: date) -> range:
        return range(self.number_of(first), self.number_of(last) + 1)

    def start(self, day: date) -> date:
        return self.start_of(self.number_of(day))

    def default_start(self, last: date) -> date:
        number = self.number_of(last) - self.default_count + 1
        return self.start_of(max(number, self.number_of(date.min)))


DAILY = Period("day", 30, date.toordinal, date.fromordinal)
# Day 1 of the calendar is a Monday.
WEEKLY = Period(
    "week", 12, lambda day: (day.toordinal() - 1) // 7, lambda week: date.fromordinal(week * 7 + 1)
)
MONTHLY = Period(
    "month",
    12,
    lambda day: day.year * 12 + day.month - 1,
    lambda month: date(month // 12, month % 12 + 1, 1),
)
PERIODS = {"daily": DAILY, "weekly": WEEKLY, "monthly": MONTHLY}


def midnight(day: date) -> datetime:
    return datetime.combine(day, time.min, UTC)


def is_within_a_year(first: date, last: date) -> bool:
    """Up to and including the anniversary, which for 29 February is 28 February."""
    return (last.year - 1, last.month, last.day) <= (first.year, first.month, first.day)
