"""What the customer is told after an attempt that settled nothing.

A hint says what to do next. It never gives a score, a threshold or the name of a check.
"""

from django.utils.translation import gettext, gettext_noop

from scoring.errors import ErrorCode
from scoring.report import Hint
from sessions_app.causes import Cause

FALLBACK = gettext_noop("We could not tell from that recording. Please try again.")

HINTS: dict[str, str] = {
    Hint.TOO_DARK: gettext_noop("It was too dark. Move somewhere brighter."),
    Hint.TOO_BLURRED: gettext_noop("The picture was blurred. Wipe the lens and turn more slowly."),
    Hint.TOO_SHORT: gettext_noop("The recording was too short. Keep going until it finishes."),
    Hint.LITTLE_TEXTURE: gettext_noop(
        "The camera saw too little detail. Keep it uncovered and avoid a blank wall."
    ),
    Hint.LITTLE_MOVEMENT: gettext_noop("The phone hardly moved. Turn it a little further."),
    Hint.FOLLOW_PROMPTS: gettext_noop("Turn the phone the way the screen shows, each time."),
    Hint.MOVE_SMOOTHLY: gettext_noop("Keep still yourself and turn only the phone, smoothly."),
    Hint.SENSOR_GAPS: gettext_noop(
        "The phone's motion sensor paused. Turn off battery saving and keep this page open."
    ),
    ErrorCode.VIDEO_EMPTY: gettext_noop(
        "The video was empty. Close other apps that use the camera."
    ),
    ErrorCode.VIDEO_UNREADABLE: gettext_noop(
        "We could not read the video. If this happens again, use another browser."
    ),
    ErrorCode.VIDEO_CUT_OFF: gettext_noop(
        "The video was cut off. Keep this page open until the recording finishes."
    ),
    ErrorCode.VIDEO_MISSING_PICTURE: gettext_noop(
        "The video had no picture. Close other apps that use the camera."
    ),
    ErrorCode.VIDEO_TOO_LARGE: gettext_noop(
        "The video was too long or too large. If this happens again, use another browser."
    ),
    ErrorCode.TRACE_EMPTY: gettext_noop(
        "The phone's movement was not recorded. Allow this page to use the motion sensors."
    ),
    ErrorCode.TRACE_INVALID: gettext_noop(
        "We could not read the phone's movement. If this happens again, use another browser."
    ),
    ErrorCode.TRACE_UNORDERED: gettext_noop(
        "The phone's movement was recorded out of order. Keep this page open while you record."
    ),
    ErrorCode.TRACE_TOO_LARGE: gettext_noop(
        "The record of the phone's movement was too large. If this happens again, use another "
        "browser."
    ),
    ErrorCode.DECODER_CRASHED: gettext_noop(
        "We could not process the video. If this happens again, use another browser."
    ),
    ErrorCode.DECODER_TIMED_OUT: gettext_noop(
        "The video took too long to process. If this happens again, use another browser."
    ),
    Cause.INTERRUPTED: gettext_noop(
        "The recording was interrupted. Keep this page open and do not rotate the screen."
    ),
    Cause.RESTARTED: gettext_noop("The recording was started again. Use one page at a time."),
    Cause.NOT_SEALED: gettext_noop(
        "The recording did not finish in time. Check your connection and keep this page open."
    ),
    Cause.EXPIRED: gettext_noop("The time ran out. Go back and ask for a new link."),
    Cause.SAMPLE_IN_PRODUCTION: gettext_noop("A sample cannot be used here. Record with a phone."),
    Cause.NOT_THE_SAMPLE: gettext_noop("The sample did not arrive intact. Choose it again."),
    Cause.SCORING_FAILED: gettext_noop("Something went wrong on our side. You did nothing wrong."),
}


def hint_for(code: str) -> str | None:
    return gettext(HINTS.get(code, FALLBACK)) if code else None
