from collections import Counter
from collections.abc import Iterable

from benchmarks.faults.checks import violations
from benchmarks.faults.evidence import Evidence

SHOWN_PER_PROMISE = 10


def conclude(run: Evidence, seconds: float) -> int:
    """Prints the figures as Markdown, and returns the exit status."""
    broken = violations(run)
    outcomes = [each.outcome for name, each in run.captures.items() if name != run.poison]
    waits = sorted(refusal.seconds for refusal in run.refusals) or [0]
    rows = {
        "Time": f"{seconds:.0f} s",
        "Faults": _counted(run.faults),
        "Captures accepted, the poison among them": len(run.accepted),
        "Verdicts on the others": _counted(outcomes),
        "Units charged": run.units_used,
        "Deliveries": _counted(each for event in run.events.values() for each in event.statuses),
        "Events that arrived more than once": sum(n > 1 for n in Counter(run.received).values()),
        "Answers of 500 or more": _counted(str(refusal.status) for refusal in run.refusals),
        "Time to such an answer": f"median {waits[len(waits) // 2]:.2f} s, most {waits[-1]:.2f} s",
        "Connections refused or cut": len(run.cut_off),
        "Workers that the poison killed": run.poison_kills,
        "From such a kill to the next claim": ", ".join(f"{s:.0f} s" for s in run.takeover_seconds),
        **{name: f"**no**: {len(found)}" if found else "yes" for name, found in broken.items()},
    }
    print("| | Measured |\n|---|---|")
    for name, value in rows.items():
        print(f"| {name} | {value} |")
    for found in broken.values():
        for violation in found[:SHOWN_PER_PROMISE]:
            print(f"\n- {violation}", end="")
    print()
    return int(any(broken.values()))


def _counted(names: Iterable[str]) -> str:
    return "; ".join(f"{name}: {n}" for name, n in sorted(Counter(names).items())) or "none"
