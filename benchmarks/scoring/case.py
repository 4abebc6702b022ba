"""One labelled capture on disk."""

from dataclasses import dataclass
from pathlib import Path

from benchmarks.simulator import Label


@dataclass(frozen=True)
class Case:
    label: Label
    kind: str
    name: str
    folder: Path

    def __str__(self) -> str:
        return f"{self.label}/{self.kind}/{self.name}"

    def files(self) -> tuple[Path, Path]:
        """The video and the trace, in any letter case."""
        paths = sorted(path for path in self.folder.iterdir() if path.is_file())
        videos = [path for path in paths if path.stem.lower() == "video"]
        traces = [path for path in paths if path.name.lower() == "imu.json"]
        for found, wanted in ((videos, "video.*"), (traces, "imu.json")):
            if len(found) != 1:
                raise FileNotFoundError(f"Expected one {wanted} and found {len(found)}.")
        return videos[0], traces[0]
