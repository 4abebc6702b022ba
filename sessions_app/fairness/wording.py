"""The report in sentences, for the page and the API alike."""

from typing import Any

from sessions_app.fairness.groups import MOST_GROUPS, Kind
from sessions_app.fairness.report import FLAGGED_ABOVE_POINTS, SMALLEST_GROUP


def conclusion(report: dict[str, Any]) -> tuple[str, str]:
    """A headline, and how sure it is."""
    gap, limit = report["widest_gap"], FLAGGED_ABOVE_POINTS
    if report["metadata_key"] and report["session_count"] and not report["value_count"]:
        return (
            f"No session in this range has the key {report['metadata_key']}.",
            "Keys are matched exactly, including their letter case.",
        )
    if gap is None:
        return (
            "Too few sessions to tell.",
            f"A comparison needs two groups with at least {SMALLEST_GROUP} verdicts each.",
        )
    if gap["is_flagged"]:
        chance = (
            "That is beyond chance"
            if gap["is_beyond_chance"]
            else "With this few sessions, that could be chance"
        )
        return (
            f"{gap['lower']} passes {_points(gap)} less often than {gap['higher']}.",
            f"{chance}: the true gap is likely between {gap['interval']['low']:.1f} and "
            f"{gap['interval']['high']:.1f} points.",
        )
    detail = f"The widest is {_points(gap)}, which {_chance(gap)}."
    if any(each["gap"] and each["gap"]["interval"]["high"] > limit for each in report["groups"]):
        detail += f" It would take more sessions to rule out a true gap above {limit} points."
    return f"No gap above {limit} points among the groups compared.", detail


def cap(report: dict[str, Any]) -> str:
    if not report["is_capped"]:
        return ""
    return (
        f"The key {report['metadata_key']} has {report['value_count']:,} values. Only the "
        f"{MOST_GROUPS} with the most sessions are shown; the rest are counted together and "
        "not compared."
    )


def standing(group: dict[str, Any]) -> str:
    gap = group["gap"]
    if group["kind"] != Kind.VALUE:
        return "Not compared."
    if group["is_too_small"]:
        return "Too small to tell."
    if gap is None:
        return ""
    flag = "Flagged: " if gap["is_flagged"] else ""
    return f"{flag}{_points(gap)} below {gap['higher']}, which {_chance(gap)}."


def _points(gap: dict[str, Any]) -> str:
    return f"{gap['points']:g} point{'' if gap['points'] == 1 else 's'}"


def _chance(gap: dict[str, Any]) -> str:
    return "is beyond chance" if gap["is_beyond_chance"] else "could be chance"
