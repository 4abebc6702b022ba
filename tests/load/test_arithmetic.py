import os
import subprocess
import sys

import pytest

from benchmarks.load import capacity, cpu
from benchmarks.load.alone import Timing
from benchmarks.load.capacity import Costs
from benchmarks.load.cli import report
from benchmarks.load.meters import each_of
from benchmarks.load.part import Figure, Result, percentile
from benchmarks.load.takes import CORES
from benchmarks.load.throughput import compare, cpu_table
from benchmarks.load.workers import steady_rate

CPU = {
    capacity.SCORING: 0.8,
    capacity.WORKER: 0.2,
    capacity.WEB: 0.2,
    capacity.POSTGRES: 0.04,
    capacity.REDIS: 0.01,
    capacity.MOTO: 5.0,
    capacity.GENERATOR: 7.0,
}
COSTS = Costs(CPU, {"Quick": 0.005, "Slow": 0.2}, rows=80, database_bytes=30e3, file_bytes=2e6)


@pytest.mark.parametrize(
    ("count", "percent", "rank"), [(1, 95, 1), (20, 95, 19), (24, 95, 23), (24, 50, 12), (3, 50, 2)]
)
def test_a_percentile_is_by_nearest_rank(count, percent, rank):
    assert percentile(range(count, 0, -1), percent) == rank


@pytest.mark.parametrize(
    ("moments", "workers", "rate"),
    [
        ([30, 32, 34], 1, 0.5),
        ([30, 30, 32, 32, 34, 34], 2, 1),  # in step
        ([35, 30, 31, 32, 33, 34], 2, 1),  # by turns
        ([30, 32, 34, 36, 38, 40], 2, 0.5),  # one has taken the whole backlog
    ],
)
def test_a_rate_leaves_out_the_start_and_nothing_else(moments, workers, rate):
    assert steady_rate(moments, workers) == rate


def test_a_cost_is_the_difference_of_two_readings():
    assert each_of(4, {"rows": 10}, {"rows": 30}) == {"rows": 5}


@pytest.mark.parametrize(
    ("seconds", "cores_had", "met"), [(10, 1, True), (11, 1, False), (10, 0.5, False)]
)
def test_throughput_is_met_at_70_percent_of_a_baseline_that_had_its_cores(seconds, cores_had, met):
    assert compare(14, seconds, Timing(7, 7 * CORES * cores_had)).met is met


def test_the_stand_ins_are_left_out_of_the_stacks_cpu():
    text = cpu_table(CPU, cpu_alone=0.75)
    assert "| **The stack** | 1.250 |" in text
    assert "which is 60% of that" in text


def test_a_million_a_day_worked_by_hand():
    # 34.7 a second at the peak, at 70% busy, is 49.6 cores for each CPU second.
    text = capacity.million_a_day(COSTS)
    assert "| 1.00 CPU s | 50, as 13 workers of 4 |" in text
    assert "| 0.20 CPU s | 10, with" in text
    assert "2.0 TB a day, 180 TB over 90 days, 556 Mbit/s" in text
    assert "80 million rows and 30 GB a day" in text
    assert "up to 460: 23 processes" in text


def test_what_gives_way_is_in_order():
    ceilings = capacity.ceilings_of(COSTS)
    assert list(ceilings.values()) == pytest.approx([5, 5 * 0.7 / 0.45, 100, 200])
    assert next(iter(ceilings)).startswith("Slow")


def test_the_arithmetic_assumes_the_products_defaults(monkeypatch, tmp_path):
    from sessions_app.retention.models import Policy
    from veraproof import backends

    monkeypatch.setenv("VERAPROOF_DATABASE_URL", "postgres://127.0.0.1/unused")
    assert backends.database(tmp_path)["OPTIONS"]["pool"]["max_size"] == capacity.POOL_SIZE
    assert Policy().capture_days == capacity.CAPTURE_DAYS


def test_a_miss_is_printed_as_one():
    results = [Result([Figure("A", "1", "2", met=False)], ["More."])]
    assert report(results).endswith("|---|---|---|---|\n| A | 1 | 2 | MISSED |\n\nMore.")


def test_a_childs_cpu_counts_once_whether_it_runs_or_has_ended():
    code = "import time\nwhile time.process_time() < 0.3: pass\nprint(flush=True); input()"
    before = cpu.children_seconds(os.getpid())
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", code], **pipes) as child:
        child.stdout.readline()
        own = cpu.own_seconds(child.pid)
        running = cpu.children_seconds(os.getpid()) - before
        child.communicate(b"\n")
    ended = cpu.children_seconds(os.getpid()) - before

    assert own >= 0.27
    assert (running, ended) == pytest.approx((own, own), abs=0.2)
