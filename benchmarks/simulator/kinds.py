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
    "large_face": "genuine",
    "slow": "genuine",
    "bus": "genuine",
    "sun": "genuine",
    "backlit": "genuine",
    "false_start": "genuine",
    "following": "genuine",
    "restless": "genuine",
    "still_phone": "attack",
    "still_video": "attack",
    "mimic": "attack",
    "stabilised_mimic": "attack",
    "other_challenge": "attack",
    "computed_gyro": "attack",
    "flat_picture": "attack",
    "flat_face": "attack",
    "bent_print": "attack",
    "screen": "attack",
    "fade": "attack",
    "splice": "attack",
    "reuse": "attack",
    "dark": "unusable",
    "blurred": "unusable",
    "motionless": "unusable",
    "wrist": "unusable",
    "following_fully": "unusable",
    "mask": "unusable",
    "leaving": "unusable",
    "odd_device": "unusable",
}
# Metres: wrapped round a head's size, curled, and gently curved.
BEND_RADII = ((0.08, 0.1), (0.1, 0.2), (0.2, 0.5))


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
        case "bent_print":
            tightest, widest = BEND_RADII[seed % 3]
            return {
                "bend_radius": between(tightest, widest),
                "bend_axis": ("vertical", "horizontal")[seed // 2 % 2],
                "stretched": bool(rng.integers(2)),
            }
    return _habit(kind, rng)


def _habit(kind: str, rng: np.random.Generator) -> dict[str, Any]:
    between = rng.uniform
    match kind:
        case "large_face":
            return {"plain_wall": True, "face_share": between(0.5, 0.62)}
        case "slow":
            return {"reaction": between(0.4, 0.6), "move_seconds": between(0.85, 1.15)}
        case "bus":
            return {
                "ride": between(0.3, 0.7),
                "tremor": between(3, 6),
                "drift": between(0.9, 1.5),
                "sway": between(1.2, 2.2),
                "exposure_drift": between(0.06, 0.14),
            }
        case "sun":
            return {
                "sun": between(0.35, 0.55) * rng.choice([-1, 1]),
                "face_light": between(1, 1.2),
                "wall_light": between(1.1, 1.4),
                "shutter": between(0.0005, 0.002),
                "noise": between(0.6, 1.2),
            }
        case "backlit":
            return {
                "face_light": between(0.35, 0.55),
                "wall_light": between(1.4, 2),
                "shutter": between(0.002, 0.008),
            }
        case "false_start":
            return {"false_start": between(0.3, 0.6)}
        case "following":
            return {"follow": 0.6}
        case "restless":
            return {"restless": True, "sway": between(2, 4)}
        case "screen":
            # Turns of the head are what could lend a screen some depth.
            return {"restless": True}
        case "following_fully":
            return {"follow": 1}
        case "wrist":
            return {"arc": between(0, 0.1)}
        case "mask":
            return {"mask": True}
        case "leaving":
            return {"away": between(2, 3.5)}
    return {}
