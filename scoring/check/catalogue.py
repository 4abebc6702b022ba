"""Every check by its name, and the measure that a stored check's value is of."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from scoring.check.rule import Measure
from scoring.methods import METHODS

CHECKS = {rule.name: rule for method in METHODS.values() for rule in method.checks}

# Reports of engine 1.0 name no measure. Three of its checks chose among several, which are told
# apart by the threshold, or by the start of the sentence where they shared one.
_UNNAMED: dict[str, dict[float | str, str]] = {
    "continuity": {
        0.25: "jump",
        0.02: "replaced",
        0.65: "likeness",
        "No face is in view": "face_seen",
        "A face is in view too rarely": "face_seen",
        "More than one face": "second_face",
    },
    "plausibility": {
        0.12: "shake",
        4000: "fastest_reading",
        300: "sustained_speed",
        0.005: "noise",
        20: "slow_rate",
        1000: "fast_rate",
        8: "weak_gravity",
        12: "strong_gravity",
    },
    "challenge": {
        "The phone made": "moves",
        "The phone did not make": "moves",
        "The phone wandered": "path",
    },
}


def measure_of(check: Mapping[str, Any]) -> Measure | None:
    """With the threshold that the value was held against. None rather than a guess."""
    rule = CHECKS.get(check["name"])
    if rule is None or check["threshold"] is None:
        return None
    key = check.get("measure") or _unnamed(check, usual=rule.measures[0].key)
    measure = rule.measure(key)
    # Engine 1.0 stored the threshold of `moves` beside a value of `path`.
    if measure is None or (key == "path" and "measure" not in check):
        return measure
    return replace(measure, threshold=check["threshold"])


def _unnamed(check: Mapping[str, Any], usual: str) -> str | None:
    if (signs := _UNNAMED.get(check["name"])) is None:
        return usual
    for sign, key in signs.items():
        if isinstance(sign, str) and check["explanation"].startswith(sign):
            return key
    return signs.get(check["threshold"])
