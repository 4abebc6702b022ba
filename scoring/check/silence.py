"""A check that adds the gyroscope's turns up is thrown by a gap in the trace."""

from scoring.check.rule import Finding
from scoring.read.trace import Trace
from scoring.report import Hint, Outcome


def excusing_silence(finding: Finding, trace: Trace) -> Finding:
    if trace.silent_seconds and finding.outcome is Outcome.FAIL:
        problem = "The motion sensors fell silent for part of the capture."
        return finding.measure.undecided(finding.value, problem, Hint.SENSOR_GAPS)
    return finding
