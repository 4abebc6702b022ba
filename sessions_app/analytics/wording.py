"""Steps, checks and hints as a partner would say them."""

from scoring.check.catalogue import CHECKS
from scoring.errors import ErrorCode
from scoring.report import Hint
from sessions_app.causes import Cause
from sessions_app.models import ProblemScreen

# Each step's name, and what happened to those who did not get there from the step before.
FUNNEL_STEPS = {
    "created": ("Got a link", ""),
    "started": ("Started recording", "never started"),
    "recorded": ("Finished the movements", "stopped part-way"),
    "uploaded": ("Sent a capture", "did not finish the upload"),
    "decided": ("Got a clear verdict", "stayed inconclusive"),
    "passed": ("Ended in success", "failed a check"),
}

FAILED_CHECKS = {name: rule.failure for name, rule in CHECKS.items() if rule.failure}

CAUSES: dict[str, str] = {
    Hint.TOO_DARK: "Too dark",
    Hint.TOO_BLURRED: "Blurred picture",
    Hint.TOO_SHORT: "Recording too short",
    Hint.LITTLE_TEXTURE: "Too little detail in view",
    Hint.LITTLE_MOVEMENT: "Too little movement",
    Hint.FOLLOW_PROMPTS: "Prompts not followed",
    Hint.MOVE_SMOOTHLY: "Uneven movement",
    Hint.SENSOR_GAPS: "Motion sensor paused",
    Hint.SENSOR_UNRELIABLE: "Unusual sensor readings",
    Hint.SENSOR_DEAD: "Motion sensors blocked or broken",
    Hint.SENSOR_SLOW: "Motion sensors too slow",
    Hint.SENSOR_CLOCK: "Sensor clock out of step",
    Hint.SENSOR_MISREAD: "Sensors in other axes or units",
    Hint.PICTURE_TURNED: "Picture turned or mirrored",
    Hint.WRONG_CAMERA: "Wrong camera opened",
    Hint.VIDEO_STUTTERED: "Video stuttered",
    Hint.LENS_SWITCHED: "Camera switched lens",
    Hint.NO_FACE: "No face in view",
    Hint.MANY_FACES: "More than one face",
    Hint.KEEP_IN_VIEW: "Subject left the picture",
    Hint.MOVE_AROUND: "Subject not seen from enough sides",
    Hint.KEEP_HEAD_STILL: "Head turned during the moves",
    Hint.FACE_UNCLEAR: "Face not clear enough",
    Hint.FACE_COVERED: "Nose or mouth covered",
    Hint.FACE_TURNED: "Face not seen from the front",
    Hint.FACE_CHANGED: "Face changed part-way",
    ErrorCode.VIDEO_EMPTY: "Empty video",
    ErrorCode.VIDEO_UNREADABLE: "Unreadable video",
    ErrorCode.VIDEO_CUT_OFF: "Video cut off",
    ErrorCode.VIDEO_MISSING_PICTURE: "Video without a picture",
    ErrorCode.VIDEO_TOO_LARGE: "Video too large",
    ErrorCode.TRACE_EMPTY: "No movement recorded",
    ErrorCode.TRACE_INVALID: "Unreadable motion data",
    ErrorCode.TRACE_UNORDERED: "Motion data out of order",
    ErrorCode.TRACE_TOO_LARGE: "Motion data too large",
    ErrorCode.DECODER_CRASHED: "Video could not be processed",
    ErrorCode.DECODER_TIMED_OUT: "Video took too long to process",
    Cause.INTERRUPTED: "Interrupted on the phone",
    Cause.RESTARTED: "Started again part-way",
    Cause.NOT_SEALED: "Recording not finished in time",
    Cause.EXPIRED: "Link expired during the attempt",
    Cause.CANCELLED: "Cancelled during the attempt",
    Cause.SAMPLE_IN_PRODUCTION: "Sample capture sent to production",
    Cause.NOT_THE_SAMPLE: "Sample capture arrived changed",
    Cause.NO_ACCELEROMETER: "No accelerometer readings",
    Cause.SCORING_FAILED: "Fault on the server",
}


def problem_named(screen: str) -> str:
    return str(dict(ProblemScreen.choices).get(screen, screen))


def spelled_out(code: str) -> str:
    """For a code that has no words here."""
    return code.replace("_", " ").capitalize()
