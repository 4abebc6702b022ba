from dataclasses import replace

import pytest

from scoring.check.rule import Need
from scoring.conclude.verdict import with_check
from scoring.engine import judge
from scoring.measure.evidence import Evidence
from scoring.methods import MOTION
from scoring.read.trace import read_trace
from scoring.read.video import Video
from scoring.report import Report
from scoring.reuse import MemoryHistory, check_and_remember

NEVER = Need(lambda _: False, "Its input is missing.")


@pytest.fixture(scope="module")
def evidence(genuine):
    trace = read_trace(genuine[1])
    return Evidence.gather(Video(genuine[0]), trace, float(trace.times[-1]))


def skipping(name):
    def changed(rules):
        return tuple(replace(rule, needs=(NEVER,)) if rule.name == name else rule for rule in rules)

    parts = {part: changed(getattr(MOTION, part)) for part in ("checks", "optional", "answers")}
    return replace(MOTION, **parts)


@pytest.mark.parametrize(
    "name", ["light", "motion", "tremor", "challenge", "plausibility", "continuity", "relief"]
)
def test_a_required_check_that_was_skipped_never_passes(evidence, name):
    report = Report.from_fields(judge(evidence, skipping(name)).to_fields())
    report = with_check(report, check_and_remember(MemoryHistory(), report.fingerprints, "first"))
    assert report.verdict == "inconclusive"
    assert "Its input is missing." in report.reasoning
    assert 40 <= report.final_trust_score < 70


@pytest.mark.parametrize("name", ["gravity", "texture", "stabilisation"])
def test_an_optional_check_or_one_with_a_stand_in_may_be_skipped(evidence, name):
    assert judge(evidence, skipping(name)).verdict == "pass"


def test_files_without_prompts_need_no_challenge(evidence):
    unprompted = replace(evidence, trace=replace(evidence.trace, prompts=()))
    assert judge(unprompted).verdict == "pass"
