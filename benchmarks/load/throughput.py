"""Verifications a second through the whole stack, against scoring alone, and what each costs."""

import time

from benchmarks.load import alone, meters
from benchmarks.load.capacity import STAND_INS, Costs, million_a_day
from benchmarks.load.part import Figure, Options, Result, table
from benchmarks.load.rig import Rig, in_parallel
from benchmarks.load.takes import CORES
from benchmarks.load.verification import Verification

COUNT, QUICK_COUNT = 16 * CORES, 4 * CORES
# Enough that a capture is always waiting, and few enough that polling stays as it is in use.
PHONES = 2 * CORES
TIMED_ALONE = 3
TARGET_SHARE = 0.7
# Other work on the machine slows the baseline, which would flatter the stack.
LEAST_SHARE_OF_CORES = 0.8


def run(rig: Rig, options: Options) -> Result:
    count = QUICK_COUNT if options.quick else COUNT
    planned = rig.site.plan(count)
    unmeasured = rig.site.plan(PHONES + TIMED_ALONE)
    takes = [each.take for each in planned]
    with alone.scorers(takes[0]) as pool:
        # Half before and half after, so that a machine whose speed drifts favours neither side.
        first = alone.time_scoring(pool, takes[: count // 2])
        seconds, costs = _through_the_stack(rig, planned, unmeasured)
        second = alone.time_scoring(pool, takes[count // 2 :])
    both = alone.Timing(first.seconds + second.seconds, first.cpu_seconds + second.cpu_seconds)
    details = [cpu_table(costs.cpu, both.cpu_seconds / count), million_a_day(costs)]
    return Result([compare(count, seconds, both)], details)


def compare(count: int, seconds: float, baseline: alone.Timing) -> Figure:
    share = baseline.seconds / seconds
    measured = (
        f"{share:.0%}: {count / seconds:.2f} against {count / baseline.seconds:.2f}, over {count}"
    )
    cores_had = baseline.cpu_seconds / baseline.seconds / CORES
    if cores_had < LEAST_SHARE_OF_CORES:
        measured += f"; void, as scoring alone had only {cores_had:.0%} of the cores"
    return Figure(
        "Verifications a second through the whole stack",
        f"at least {TARGET_SHARE:.0%} of scoring alone",
        measured,
        share >= TARGET_SHARE and cores_had >= LEAST_SHARE_OF_CORES,
    )


def cpu_table(cpu: dict[str, float], cpu_alone: float) -> str:
    product = {name: seconds for name, seconds in cpu.items() if name not in STAND_INS}
    total = sum(product.values())
    rows = [
        *product.items(),
        ("**The stack**", total),
        (f"Scoring alone, which is {cpu_alone / total:.0%} of that", cpu_alone),
        *((f"Apart: {name}", cpu[name]) for name in STAND_INS),
    ]
    return table(["Process", "CPU s a verification"], [(n, f"{s:.3f}") for n, s in rows])


def _through_the_stack(
    rig: Rig, planned: list[Verification], unmeasured: list[Verification]
) -> tuple[float, Costs]:
    with rig.workers(1, concurrency=CORES) as (worker,):
        in_parallel(Verification.run, unmeasured[:PHONES], PHONES)
        # One at a time, so that no time spent waiting for a lock or a core is counted.
        with meters.timing_transactions(rig) as serial:
            in_parallel(Verification.run, unmeasured[PHONES:], 1)
        stored_before, cpu_before = meters.stored(rig), meters.cpu_seconds(rig, worker)
        started = time.monotonic()
        in_parallel(Verification.run, planned, PHONES)
        seconds = time.monotonic() - started
        cpu = meters.each_of(len(planned), cpu_before, meters.cpu_seconds(rig, worker))
        stored = meters.each_of(len(planned), stored_before, meters.stored(rig))
    return seconds, Costs(cpu, serial, **stored)
