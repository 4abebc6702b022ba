"""What the server asked for. It overrides whatever the trace says of itself."""

from dataclasses import dataclass

from scoring.challenge import Prompt


@dataclass(frozen=True)
class Expected:
    camera: str
    prompts: tuple[Prompt, ...]
    duration_ms: int
    method: str = "motion"
