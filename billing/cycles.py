"""Monthly cycles. Each is counted from the anchor, so a short month never shifts the next."""

from calendar import monthrange
from datetime import date


def start_of_cycle(anchor: date, cycle: int) -> date:
    year, month = divmod(anchor.year * 12 + anchor.month - 1 + cycle, 12)
    return date(year, month + 1, min(anchor.day, monthrange(year, month + 1)[1]))
