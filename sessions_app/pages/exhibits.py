"""What the evidence page shows of one attempt."""

import json
import math
from typing import Any

from django.core.files.storage import default_storage

from scoring.plot.fluid import fluid_plot
from sessions_app import artifacts
from sessions_app.models import Attempt

MOST_TABLE_ROWS = 400
TIERS = {
    1: "Do picture and sensors tell the same story?",
    2: "Is the subject solid, continuous and not seen before?",
}
FILE_LABELS = {
    "video": "Video, as uploaded",
    "imu": "Motion trace",
    "optical_flow": "Curves",
    "best_frame": "Best frame",
}


def exhibits_of(attempt: Attempt, *, with_faces: bool) -> dict[str, Any]:
    keys = {name: getattr(attempt, f"{name}_key") for name in artifacts.TYPES}
    stored = [name for name, key in keys.items() if key and default_storage.exists(key)]
    hidden = () if with_faces else artifacts.SHOWING_A_FACE
    exhibits: dict[str, Any] = {
        "files": {name: FILE_LABELS[name] for name in stored if name not in hidden},
        "hides_faces": not with_faces,
        # A browser is only handed a video that scoring was able to read.
        "is_playable": "video" in stored and bool(attempt.report and attempt.report["video"]),
        "tiers": _tiers(attempt.report) if attempt.report else [],
    }
    if "optical_flow" in stored:
        with default_storage.open(keys["optical_flow"]) as file:
            curves = json.load(file)
        stride = math.ceil(len(curves["samples"]) / MOST_TABLE_ROWS) or 1
        exhibits |= {
            "plot": fluid_plot(curves),
            "clock_offset_ms": curves["clock_offset_ms"] or 0,
            "stride": stride,
            "numbers": [_cells(row) for row in curves["samples"][::stride]],
        }
    return exhibits


def _tiers(report: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        {
            "number": tier,
            "question": question,
            "score": report[f"tier_{tier}_score"],
            "checks": checks,
        }
        for tier, question in TIERS.items()
        if (checks := [check for check in report["checks"] if check["tier"] == tier])
    ]


def _cells(row: dict[str, Any]) -> list[str]:
    rates = [
        f"{row[role][axis]:.1f}" if row[role] else "\N{EM DASH}"
        for axis in range(3)
        for role in ("gyro", "picture")
    ]
    return [f"{row['t'] / 1000:.2f}", *rates]
