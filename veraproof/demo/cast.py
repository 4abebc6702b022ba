"""The demo's accounts, and what their customers do."""

from dataclasses import dataclass

from accounts.models import Environment

PARTNER = "demo@example.com"
MASTER_ADMIN = "master@example.com"
# Platform figures leave the demo tenant out, so the Master_Admin's pages need others to show.
NEIGHBOURS = ("demo-shop@example.com", "demo-rentals@example.com")

# Any other step is the name of a capture.
GIVES_UP = "gives up"
CUSTOMER_CANCELS = "customer cancels"
PARTNER_CANCELS = "partner cancels"


@dataclass(frozen=True)
class Visit:
    """One session. If its steps leave it open, it times out."""

    steps: tuple[str, ...]
    account: str = PARTNER
    environment: str = Environment.PRODUCTION
    is_remembered: bool = False


def _visits(count: int, *steps: str, account: str = PARTNER) -> list[Visit]:
    return [Visit(steps, account)] * count


IN_ANY_ORDER = [
    *_visits(16, "genuine"),
    *_visits(7, "noisy gyroscope"),
    *_visits(4, "noisier gyroscope"),
    *_visits(2, "darkened", "genuine"),
    *_visits(1, "blurred", "trimmed", "noisy gyroscope"),
    *_visits(1, GIVES_UP, "genuine"),
    *_visits(1, "darkened", "darkened", "darkened"),
    *_visits(1, "blurred"),
    *_visits(3, "forged"),
    *_visits(1, "another's trace"),
    *_visits(2),
    *_visits(1, GIVES_UP),
    *_visits(1, GIVES_UP, CUSTOMER_CANCELS),
    *_visits(1, PARTNER_CANCELS),
    *_visits(3, "genuine", account=NEIGHBOURS[0]),
    *_visits(1, "forged", account=NEIGHBOURS[0]),
    *_visits(1, "genuine", account=NEIGHBOURS[1]),
    *_visits(1, account=NEIGHBOURS[1]),
    *[Visit(("genuine sample",), environment=Environment.SANDBOX)] * 3,
    Visit(("forged sample",), environment=Environment.SANDBOX),
]

# A capture, and then its replay, which the reuse check is left to find.
LAST = [Visit(("genuine",), is_remembered=True), Visit(("genuine",))]
