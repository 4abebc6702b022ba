"""How much faster two workers drain a backlog than one."""

from collections.abc import Iterable

from benchmarks.load.part import Figure, Options, Result
from benchmarks.load.rig import Rig, in_parallel
from benchmarks.load.takes import CORES
from benchmarks.load.verification import Verification

TIMED, QUICK_TIMED = 16, 4
TARGET_RATIO = 1.7
MOST_SECONDS = 300


def run(rig: Rig, options: Options) -> Result:
    timed = QUICK_TIMED if options.quick else TIMED
    one, two = (_drain(rig, workers, timed) for workers in (1, 2))
    figure = Figure(
        "Two workers against one",
        f"at least {TARGET_RATIO} times",
        f"{two / one:.2f} times: {two:.2f} against {one:.2f} a second, over {timed} each",
        two / one >= TARGET_RATIO,
    )
    return Result([figure])


def steady_rate(moments: Iterable[float], workers: int) -> float:
    """The clock starts when there is a verdict for each worker, which leaves their start out."""
    start, *later = sorted(moments)[workers - 1 :]
    return len(later) / (later[-1] - start)


def _drain(rig: Rig, workers: int, timed: int) -> float:
    backlog = rig.site.plan(workers + timed)
    in_parallel(Verification.record, backlog, CORES)
    in_parallel(Verification.upload, backlog, CORES)
    with rig.workers(workers, concurrency=1):
        if not rig.site.receiver.wait_for([each.session_id for each in backlog], MOST_SECONDS):
            raise TimeoutError(f"The backlog was not drained in {MOST_SECONDS} s.")
    in_parallel(Verification.require_pass, backlog, CORES)
    return steady_rate((each.announced_at for each in backlog), workers)
