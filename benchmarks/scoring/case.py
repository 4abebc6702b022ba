"""One labelled capture on disk."""

from dataclasses import dataclass
from pathlib import Path

from benchmarks.simulator import Label
from scoring.expected import Expected
from scoring.read.trace import read_trace


@dataclass(frozen=True)
class Case:
    label: Label
    kind: str
    name: str
    folder: Path
    device: str | None = None
    duration_ms: int | None = None
    """How long a recording the server asked for, where that is known."""
    clips: tuple[Path, ...] = ()
    """The real people that a simulated capture wears."""

    def __str__(self) -> str:
        return f"{self.label}/{self.kind}/{self.name}"

    def expected(self) -> Expected | None:
        """Without it, a capture that was cut short would count as a whole, shorter one."""
        if self.duration_ms is None:
            return None
        trace = read_trace(self.files()[1])
        return Expected(trace.camera, trace.prompts, self.duration_ms)

    def files(self) -> tuple[Path, Path]:
        """The video and the trace, in any letter case."""
        paths = sorted(path for path in self.folder.iterdir() if path.is_file())
        videos = [path for path in paths if path.stem.lower() == "video"]
        traces = [path for path in paths if path.name.lower() == "imu.json"]
        for found, wanted in ((videos, "video.*"), (traces, "imu.json")):
            if len(found) != 1:
                raise FileNotFoundError(f"Expected one {wanted} and found {len(found)}.")
        return videos[0], traces[0]
