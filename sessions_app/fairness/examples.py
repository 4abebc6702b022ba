from typing import Any

_GAP = {
    "higher": "iOS",
    "lower": "Android",
    "points": 15.0,
    "interval": {"low": 10.54, "high": 19.54},
    "is_flagged": True,
    "is_beyond_chance": True,
}


def _group(label: str, passed: int, failed: int, low: float, high: float) -> dict[str, Any]:
    size = 400
    inconclusive = size - passed - failed
    return {
        "kind": "value",
        "value": label.lower(),
        "label": label,
        "session_count": size,
        "pass_count": passed,
        "inconclusive_count": inconclusive,
        "fail_count": failed,
        "pass_rate": 100 * passed / size,
        "inconclusive_rate": 100 * inconclusive / size,
        "fail_rate": 100 * failed / size,
        "interval": {"low": low, "high": high},
        "is_too_small": False,
        "gap": _GAP if label == _GAP["lower"] else None,
    }


PARITY = {
    "environment": "production",
    "metadata_key": None,
    "date_from": "2026-01-01",
    "date_to": "2026-01-31",
    "session_count": 800,
    "no_verdict_count": 41,
    "value_count": 2,
    "is_capped": False,
    "finding": "gap",
    "summary": "Android passes 15 points less often than iOS. That is beyond chance: the true gap "
    "is likely between 10.5 and 19.5 points.",
    "widest_gap": _GAP,
    "groups": [_group("Android", 320, 12, 75.8, 83.63), _group("iOS", 380, 8, 92.4, 96.74)],
}
