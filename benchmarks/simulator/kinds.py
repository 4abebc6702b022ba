"""The kinds of capture, their labels, and how their conditions differ from typical ones."""

from typing import Any, Literal

import numpy as np

Label = Literal["genuine", "attack", "unusable"]

KINDS: dict[str, Label] = {
    "normal": "genuine",
    "dim": "genuine",
    "plain_wall": "genuine",
    "stabilised": "genuine",
    "sloppy": "genuine",
    "landscape": "genuine",
    "ios": "genuine",
    "scene": "genuine",
    "again": "genuine",
    "still_phone": "attack",
    "still_video": "attack",
    "mimic": "attack",
    "stabilised_mimic": "attack",
    "other_challenge": "attack",
    "computed_gyro": "attack",
    "flat_picture": "attack",
    "flat_face": "attack",
    "splice": "attack",
    "reuse": "attack",
    "dark": "unusable",
    "blurred": "unusable",
    "motionless": "unusable",
}


def changes_for(kind: str, seed: int, rng: np.random.Generator) -> dict[str, Any]:
    between = rng.uniform
    match kind:
        case "dim":
            return {
                "fps": 15,
                "light": between(0.35, 0.55),
                "noise": between(3, 5),
                "shutter": between(0.03, 0.06),
            }
        case "dark":
            return {
                "fps": 15,
                "light": between(0.02, 0.06),
                "noise": between(3, 6),
                "shutter": 0.06,
            }
        case "plain_wall":
            return {"plain_wall": True}
        case "stabilised" | "stabilised_mimic":
            return {"stabilisation": between(0.7, 1), "distance": between(0.38, 0.5)}
        case "sloppy":
            return {
                "reaction": between(0.4, 0.7),
                "move_seconds": between(0.45, 0.95),
                "move_degrees": between(9, 12) if rng.integers(2) else between(18, 22),
                "move_error": between(0.14, 0.22),
                "drift": between(0.8, 1.5),
                "sway": between(0.8, 1.6),
            }
        case "landscape":
            return {"screen_angle": (90, 270)[rng.integers(2)], "distance": between(0.42, 0.52)}
        case "ios":
            return {"ios": True, "codec": "h264"}
        case "scene":
            return {
                "subject": "scene",
                "camera": "environment",
                "distance": between(0.65, 1.0),
                "wall_gap": between(0.4, 0.9),
                "tilt": between(20, 38),
            }
        case "flat_picture" if seed % 3 == 2:
            return changes_for("scene", seed, rng) | {"distance": between(0.3, 0.5)}
        case "blurred":
            return {"defocus": between(6, 10)}
        case "motionless":
            return {"move_degrees": 0}
    return {}
