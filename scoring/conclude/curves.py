"""The two curves that a person can compare by eye."""

from typing import Any

import numpy as np

from scoring.measure.evidence import Evidence


def curves(evidence: Evidence) -> dict[str, Any]:
    """`t` is in milliseconds on the trace's clock; rates are about the device's x, y and z."""
    document: dict[str, Any] = {
        "version": 1,
        "unit": "deg/s",
        "clock_offset_ms": None,
        "prompts": [prompt.to_dict() for prompt in evidence.trace.prompts],
        "samples": [],
    }
    if alignment := evidence.alignment:
        # Drawn at the gyroscope's size only where the fit found a lens that explains it.
        lens = np.clip(alignment.gain, 0.4, 2.5) if alignment.motion > 0.5 else 1
        picture = alignment.picture / [lens, lens, 1]
        document["clock_offset_ms"] = round(alignment.offset * 1000)
        document["samples"] = [
            {"t": t, "picture": seen if usable else None, "gyro": felt}
            for t, seen, felt, usable in zip(
                (alignment.times * 1000).round(1).tolist(),
                picture.round(2).tolist(),
                alignment.gyro.round(2).tolist(),
                alignment.usable,
                strict=True,
            )
        ]
    return document
