"""From an accepted upload to its verdict, with nothing else going on."""

from benchmarks.load.part import Figure, Options, Result, percentile
from benchmarks.load.rig import Rig

COUNT, QUICK_COUNT = 24, 3
TARGET_SECONDS = 2


def run(rig: Rig, options: Options) -> Result:
    first, *others = rig.site.plan(1 + (QUICK_COUNT if options.quick else COUNT))
    with rig.workers(1, concurrency=1):
        for verification in (first, *others):
            verification.run()
    cold, *waits = (each.announced_at - each.accepted_at for each in (first, *others))
    slow = percentile(waits, 95)
    figure = Figure(
        "Upload accepted to verdict, unloaded",
        f"p95 at most {TARGET_SECONDS} s",
        f"p95 {slow:.2f} s, median {percentile(waits, 50):.2f} s, of {len(waits)}; "
        f"a new worker's first took {cold:.2f} s",
        slow <= TARGET_SECONDS,
    )
    return Result([figure])
