"""What a run leaves to be judged: what its callers saw, and what the server kept."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Refusal:
    """An answer with a status of 500 or more."""

    status: int
    retry_after: str
    has_detail: bool
    seconds: float


@dataclass(frozen=True)
class Capture:
    """An attempt whose upload the database holds."""

    session_id: str
    verdicts: int
    """Entries in the session's timeline that end this attempt."""
    outcome: str
    cause: str
    checks: int
    """How many checks the engine reported."""
    is_stored: bool
    """The storage holds both files, with the hashes of the seal."""


@dataclass(frozen=True)
class Event:
    session_id: str
    statuses: tuple[str, ...]
    """Of its deliveries."""
    failures_logged: int


@dataclass
class Evidence:
    wanted: int
    # What the callers and the receiver saw.
    created: set[str] = field(default_factory=set)
    accepted: set[str] = field(default_factory=set)
    refusals: list[Refusal] = field(default_factory=list)
    probes: list[tuple[str, Refusal | None]] = field(default_factory=list)
    """Each outage, with the answer to a request that needed what was away."""
    cut_off: list[str] = field(default_factory=list)
    received: list[str] = field(default_factory=list)
    mishaps: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    poison: str = ""
    poison_kills: int = 0
    takeover_seconds: list[float] = field(default_factory=list)
    # What the server kept.
    captures: dict[str, Capture] = field(default_factory=dict)
    sessions: set[str] = field(default_factory=set)
    charged: set[str] = field(default_factory=set)
    units_used: int = 0
    events: dict[str, Event] = field(default_factory=dict)
    set_aside: list[str] = field(default_factory=list)
    """The attempt of each job that was set aside, or else its kind."""
    jobs_left: int = 0
