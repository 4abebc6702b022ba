"""What scoring returns."""

from base64 import b64decode, b64encode
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

ENGINE_VERSION = "1.1"


class Verdict(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"


class Outcome(StrEnum):
    PASS = "pass"
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"
    SKIPPED = "skipped"


class Hint(StrEnum):
    """What the customer can do better after an inconclusive attempt."""

    TOO_DARK = "too_dark"
    TOO_BLURRED = "too_blurred"
    TOO_SHORT = "too_short"
    LITTLE_TEXTURE = "little_texture"
    LITTLE_MOVEMENT = "little_movement"
    FOLLOW_PROMPTS = "follow_prompts"
    MOVE_SMOOTHLY = "move_smoothly"
    SENSOR_GAPS = "sensor_gaps"
    SENSOR_UNRELIABLE = "sensor_unreliable"
    SENSOR_DEAD = "sensor_dead"
    SENSOR_SLOW = "sensor_slow"
    SENSOR_CLOCK = "sensor_clock"
    SENSOR_MISREAD = "sensor_misread"
    PICTURE_TURNED = "picture_turned"
    WRONG_CAMERA = "wrong_camera"
    VIDEO_STUTTERED = "video_stuttered"
    LENS_SWITCHED = "lens_switched"
    NO_FACE = "no_face"
    MANY_FACES = "many_faces"
    KEEP_IN_VIEW = "keep_in_view"
    MOVE_AROUND = "move_around"
    KEEP_HEAD_STILL = "keep_head_still"
    FACE_UNCLEAR = "face_unclear"
    FACE_COVERED = "face_covered"
    FACE_TURNED = "face_turned"
    FACE_CHANGED = "face_changed"


@dataclass(frozen=True)
class Check:
    name: str
    tier: int
    outcome: Outcome
    value: float | None
    threshold: float | None
    explanation: str
    hint: Hint | None = None
    score: int | None = None
    """0 to 100, on the scale of the trust score. None where the check does not add to it."""
    measure: str | None = None
    """Which of the check's measures the value is."""
    is_required: bool = False
    """Whether skipping it keeps the capture from passing."""

    def to_dict(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "tier": self.tier,
            "outcome": str(self.outcome),
            "measure": self.measure,
            "value": self.value,
            "threshold": self.threshold,
            "explanation": self.explanation,
        }


@dataclass(frozen=True)
class VideoInfo:
    """The video after its rotation is applied."""

    frames: int
    seconds: float
    width: int
    height: int


@dataclass(frozen=True)
class Report:
    verdict: Verdict
    tier_1_verdict: Verdict
    tier_2_verdict: Verdict | None
    tier_1_score: int
    tier_2_score: int | None
    final_trust_score: int
    correlation_value: float
    reasoning: str
    hint: Hint | None
    checks: tuple[Check, ...]
    video: VideoInfo
    curves: dict[str, Any] = field(repr=False)
    """The picture's and the gyroscope's rates of turn, ready to be written as JSON."""
    fingerprints: dict[str, Any] = field(repr=False, default_factory=dict)
    """What `scoring.reuse` needs to recognise this capture, ready to be written as JSON."""
    best_frame: bytes | None = field(repr=False, default=None)
    """The best view of the subject, as a JPEG."""
    engine_version: str = ENGINE_VERSION

    def to_fields(self) -> dict[str, Any]:
        """Everything, ready to be written as JSON."""
        return asdict(self) | {
            "best_frame": self.best_frame and b64encode(self.best_frame).decode()
        }

    @classmethod
    def from_fields(cls, fields: dict[str, Any]) -> "Report":
        checks = tuple(
            Check(**check | _members(check, outcome=Outcome, hint=Hint))
            for check in fields["checks"]
        )
        members = _members(
            fields, verdict=Verdict, tier_1_verdict=Verdict, tier_2_verdict=Verdict, hint=Hint
        )
        members |= {"checks": checks, "video": VideoInfo(**fields["video"])}
        members["best_frame"] = fields["best_frame"] and b64decode(fields["best_frame"])
        return cls(**fields | members)

    def to_dict(self) -> dict[str, Any]:
        return {
            "verdict": str(self.verdict),
            "tier_1_verdict": str(self.tier_1_verdict),
            "tier_2_verdict": self.tier_2_verdict and str(self.tier_2_verdict),
            "tier_1_score": self.tier_1_score,
            "tier_2_score": self.tier_2_score,
            "final_trust_score": self.final_trust_score,
            "correlation_value": self.correlation_value,
            "reasoning": self.reasoning,
            "hint": self.hint and str(self.hint),
            "engine_version": self.engine_version,
            "checks": [check.to_dict() for check in self.checks],
            "video": asdict(self.video),
        }


def _members(fields: dict[str, Any], **kinds: type[StrEnum]) -> dict[str, Any]:
    return {name: fields[name] and kind(fields[name]) for name, kind in kinds.items()}
