"""What strict mode finds doubtful in a capture that passed."""

from collections.abc import Mapping
from typing import Any

from scoring import networks
from scoring.check.agreement import MOTION, STABILISATION, TREMOR
from scoring.check.challenge import CHALLENGE
from scoring.check.continuity import CONTINUITY
from scoring.check.depth import PARALLAX, RELIEF
from scoring.check.gravity import GRAVITY
from scoring.check.plausibility import PLAUSIBILITY
from scoring.check.quality import LENGTH, LIGHT, SHARPNESS, TRACKING
from scoring.check.texture import TEXTURE
from scoring.report import Outcome
from scoring.reuse.check import REUSE
from sessions_app.models import Subject

CHECKS = {
    check.name: check
    for check in (
        *(LENGTH, LIGHT, SHARPNESS, TRACKING, PLAUSIBILITY, CHALLENGE, GRAVITY),
        *(MOTION, TREMOR, STABILISATION, CONTINUITY, RELIEF, PARALLAX, TEXTURE, REUSE),
    )
}
MARGIN = 0.1
_PASS_BELOW = (CONTINUITY.name, REUSE.name)
# Either shows that the picture and the sensors shared a hand, so nearly every capture skips one.
_STANDS_IN_FOR = {TREMOR.name: STABILISATION.name, STABILISATION.name: TREMOR.name}


def is_borderline(check: Mapping[str, Any]) -> bool:
    """Whether it passed within a tenth of the way from its threshold to a perfect value."""
    name, value, threshold = check["name"], check["value"], check["threshold"]
    # The challenge sets a recording's length, so an honest one is always near its threshold.
    if check["outcome"] != Outcome.PASS or None in (value, threshold) or name == LENGTH.name:
        return False
    scale = CHECKS[name].scale if name in CHECKS else None
    room = abs(scale[1] - threshold) if scale else threshold
    lead = threshold - value if name in _PASS_BELOW else value - threshold
    return bool(round(lead - MARGIN * room, 6) < 0)


def doubts(checks: Mapping[str, Mapping[str, Any]], subject: str) -> list[str]:
    found = []
    for name, check in checks.items():
        if is_borderline(check):
            found.append(f"The {name} check is borderline.")
        elif check["outcome"] == Outcome.SKIPPED and _was_needed(name, checks, subject):
            found.append(f"The {name} check was skipped.")
    return found


def always_skipped() -> list[str]:
    """The checks that this server cannot run on any face."""
    return [] if all(map(networks.installed, networks.NETWORKS)) else [TEXTURE.name]


def _was_needed(name: str, checks: Mapping[str, Mapping[str, Any]], subject: str) -> bool:
    if name == TEXTURE.name:
        return subject == Subject.FACE
    stand_in = checks.get(_STANDS_IN_FOR.get(name, ""))
    return not (stand_in and stand_in["outcome"] == Outcome.PASS)
