"""The fault run's checks pass a sound run, and each fails on the damage that it is for."""

from dataclasses import replace

import pytest

from benchmarks.faults import checks
from benchmarks.faults.evidence import Capture, Event, Evidence, Refusal
from benchmarks.faults.report import conclude

REFUSAL = Refusal(503, "5", has_detail=True, seconds=0.1)


@pytest.fixture
def run():
    return Evidence(
        wanted=1,
        created={"s1", "s2"},
        accepted={"honest", "poison"},
        refusals=[REFUSAL],
        probes=[("Redis restarted", REFUSAL)],
        received=["e1", "e1"],
        poison="poison",
        poison_kills=3,
        captures={
            "honest": Capture("s1", 1, "fail", "", checks=9, is_stored=True),
            "poison": Capture("s2", 1, "inconclusive", "scoring_failed", checks=0, is_stored=True),
        },
        sessions={"s1", "s2"},
        charged={"s1", "s2"},
        units_used=2,
        events={"e1": Event("s1", ("delivered",), 1), "e2": Event("s2", ("failed",), 4)},
        set_aside=["poison"],
    )


def put(**fields):
    return lambda run: vars(run).update(fields)


def change(table, name, **fields):
    def damage(run):
        rows = getattr(run, table)
        rows[name] = replace(rows[name], **fields)

    return damage


DAMAGE = [
    (checks.finished, put(wanted=2)),
    (checks.finished, put(jobs_left=1)),
    (checks.finished, put(mishaps=["A phone got a 409."])),
    (checks.one_verdict, lambda run: run.captures.pop("honest")),
    (checks.one_verdict, change("captures", "honest", verdicts=0)),
    (checks.one_verdict, change("captures", "honest", verdicts=2)),
    (checks.one_verdict, change("captures", "honest", outcome="abandoned")),
    (checks.one_verdict, change("captures", "honest", checks=0)),
    (checks.one_verdict, change("captures", "honest", is_stored=False)),
    (checks.one_charge, put(units_used=1)),
    (checks.one_charge, put(units_used=3)),
    (checks.one_charge, put(charged={"s1"})),
    (checks.one_charge, put(sessions={"s1", "s2", "made twice"})),
    (checks.events_accounted_for, put(received=[])),
    (checks.events_accounted_for, put(received=["e1", "rolled back"])),
    (checks.events_accounted_for, lambda run: run.events.pop("e2")),
    (checks.events_accounted_for, lambda run: run.events.update(e3=run.events["e2"])),
    (checks.events_accounted_for, change("events", "e1", statuses=("pending",))),
    (checks.events_accounted_for, change("events", "e1", statuses=())),
    (checks.events_accounted_for, change("events", "e2", failures_logged=3)),
    (checks.refused_properly, put(refusals=[replace(REFUSAL, status=500)])),
    (checks.refused_properly, put(refusals=[replace(REFUSAL, retry_after="")])),
    (checks.refused_properly, put(refusals=[replace(REFUSAL, has_detail=False)])),
    (checks.refused_properly, put(refusals=[replace(REFUSAL, seconds=11)])),
    (checks.refused_properly, put(probes=[("Storage away", None)])),
    (checks.poison_set_aside, put(poison_kills=2)),
    (checks.poison_set_aside, put(set_aside=[])),
    (checks.poison_set_aside, put(set_aside=["poison", "honest"])),
    (checks.poison_set_aside, change("captures", "poison", cause="")),
]


def test_a_sound_run_passes(run, capsys):
    assert conclude(run, 1) == 0
    assert capsys.readouterr().out.count("| yes |") == len(checks.CHECKS)


@pytest.mark.parametrize(("check", "damage"), DAMAGE)
def test_damage_fails_the_run_and_is_named(run, check, damage, capsys):
    damage(run)
    assert conclude(run, 1) == 1
    assert next(check(run)) in capsys.readouterr().out
