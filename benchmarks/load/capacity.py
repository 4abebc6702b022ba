"""What a million verifications a day would need, from what one was measured to cost."""

from dataclasses import dataclass
from math import ceil

from benchmarks.load.part import table

SCORING, WORKER, WEB = "Scoring children", "Worker", "Web"
POSTGRES, REDIS = "PostgreSQL", "Redis"
MOTO, GENERATOR = "moto, standing in for S3", "the load generator"
STAND_INS = (MOTO, GENERATOR)

PER_DAY = 1_000_000
SECONDS_A_DAY = 86_400
PEAK_TO_MEAN = 3
BUSY_SHARE = 0.7
CORES_PER_WORKER = 4
# The product's defaults.
CAPTURE_DAYS = 90
POOL_SIZE = 20
POSTGRES_MAX_CONNECTIONS = 100

PEAK = PEAK_TO_MEAN * PER_DAY / SECONDS_A_DAY


@dataclass(frozen=True)
class Costs:
    """Of one verification."""

    cpu: dict[str, float]
    serial_seconds: dict[str, float]
    """Transactions that one tenant can run only one at a time."""
    rows: float
    database_bytes: float
    file_bytes: float


def cores(cpu_seconds: float) -> int:
    return ceil(PEAK * cpu_seconds / BUSY_SHARE)


def million_a_day(costs: Costs) -> str:
    assumed = (
        f"A million a day is {PER_DAY / SECONDS_A_DAY:.1f} a second. Cores are for a peak of "
        f"{PEAK_TO_MEAN} times that, {PEAK:.0f} a second, at {BUSY_SHARE:.0%} busy."
    )
    ceilings = [
        (name, f"{rate:.0f}", f"{rate / PEAK:.0%}") for name, rate in ceilings_of(costs).items()
    ]
    return "\n\n".join(
        [
            assumed,
            table(["A million a day", "One verification", "Needs"], _needs(costs)),
            table(
                ["What gives way, first to last", "At this many a second", "Of the peak"], ceilings
            ),
        ]
    )


def ceilings_of(costs: Costs) -> dict[str, float]:
    """Verifications a second at which something stops that more machines do not help."""
    rates = {
        f"{step}, one at a time for each tenant": 1 / seconds
        for step, seconds in costs.serial_seconds.items()
    }
    pools = f"PostgreSQL's default {POSTGRES_MAX_CONNECTIONS} connections, if every pool fills"
    processes_each = (costs.cpu[WEB] + _worker_cpu(costs) / CORES_PER_WORKER) / BUSY_SHARE
    rates[pools] = POSTGRES_MAX_CONNECTIONS / POOL_SIZE / processes_each
    if costs.cpu[REDIS]:  # A short run may not use one clock tick.
        rates["Redis's one thread"] = 1 / costs.cpu[REDIS]
    return dict(sorted(rates.items(), key=lambda item: item[1]))


def _worker_cpu(costs: Costs) -> float:
    return costs.cpu[SCORING] + costs.cpu[WORKER]


def _needs(costs: Costs) -> list[tuple[str, str, str]]:
    worker, web, postgres = _worker_cpu(costs), costs.cpu[WEB], costs.cpu[POSTGRES]
    workers = ceil(cores(worker) / CORES_PER_WORKER)
    processes = workers + cores(web)
    files, database = costs.file_bytes * PER_DAY, costs.database_bytes * PER_DAY
    return [
        (
            "Worker cores",
            f"{worker:.2f} CPU s",
            f"{cores(worker)}, as {workers} workers of {CORES_PER_WORKER}",
        ),
        ("Web cores", f"{web:.2f} CPU s", f"{cores(web)}, with a process on each"),
        ("PostgreSQL cores", f"{postgres:.3f} CPU s", f"{cores(postgres)}"),
        (
            "Files",
            f"{costs.file_bytes / 1e6:.1f} MB",
            f"{files / 1e12:.1f} TB a day, {files * CAPTURE_DAYS / 1e12:.0f} TB over "
            f"{CAPTURE_DAYS} days, {costs.file_bytes * PEAK * 8 / 1e6:.0f} Mbit/s at the peak",
        ),
        (
            "Database",
            f"{costs.rows:.0f} rows, {costs.database_bytes / 1e3:.0f} kB",
            f"{costs.rows * PER_DAY / 1e6:.0f} million rows and {database / 1e9:.0f} GB a day, "
            "before pruning",
        ),
        (
            "Connections",
            "",
            f"up to {processes * POOL_SIZE}: {processes} processes with pools of {POOL_SIZE}",
        ),
    ]
