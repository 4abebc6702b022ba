"""Everything that was measured in a capture. The checks judge it and measure nothing more."""

from dataclasses import dataclass

from scoring.alignment import Alignment, align
from scoring.challenge import Prompt
from scoring.picture.flow import Flow, fit_flow
from scoring.picture.watch import Footage, watch
from scoring.report import VideoInfo
from scoring.trace import Trace
from scoring.video.reader import Video

# The two clocks may differ by half a second, and a recorder takes a moment to start and stop.
END_SLACK_SECONDS = 1.0


@dataclass(frozen=True, eq=False)
class Evidence:
    trace: Trace
    seconds: float
    """How long the capture should last."""
    video: VideoInfo
    footage: Footage
    flow: Flow
    alignment: Alignment | None

    @property
    def prompts(self) -> tuple[Prompt, ...]:
        return self.trace.prompts


def measure(video: Video, trace: Trace, seconds: float) -> Evidence:
    footage = watch(video)
    video.require_whole(seconds - END_SLACK_SECONDS)
    flow = fit_flow(footage.tracks)
    return Evidence(trace, seconds, video.info, footage, flow, align(flow, trace))
