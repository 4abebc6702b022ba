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
    Hint.TOO_BLURRED: gettext_noop(
        "The picture was blurred. Wipe the lens and move the phone more slowly."
    ),
    Hint.TOO_SHORT: gettext_noop(
        "The recording ended too early. Close other apps and keep this page open to the end."
    ),
    Hint.LITTLE_TEXTURE: gettext_noop(
        "The camera saw too little detail. Keep it uncovered and avoid a blank wall."
    ),
    Hint.LITTLE_MOVEMENT: gettext_noop(
        "The phone hardly moved. Move it in a wider arc, until the dot is in the ring."
    ),
    Hint.FOLLOW_PROMPTS: gettext_noop(
        "Move the phone the way the screen shows, so that the dot follows the ring each time."
    ),
    Hint.MOVE_SMOOTHLY: gettext_noop(
        "Keep still yourself and move only the phone, in a smooth arc."
    ),
    Hint.SENSOR_GAPS: gettext_noop(
        "The phone's motion sensor paused. Turn off battery saving and keep this page open."
    ),
    Hint.SENSOR_UNRELIABLE: gettext_noop(
        "The phone's motion sensors gave unusual readings. Try another browser."
    ),
    Hint.SENSOR_DEAD: gettext_noop(
        "The phone's motion sensors are blocked or not working. Use another browser, or another "
        "phone."
    ),
    Hint.SENSOR_SLOW: gettext_noop(
        "The phone's motion sensors report too slowly. Turn off battery saving, or use another "
        "browser or phone."
    ),
    Hint.SENSOR_CLOCK: gettext_noop(
        "The clock of the phone's motion sensors is out of step with its camera. Use another "
        "browser, or another phone."
    ),
    Hint.SENSOR_MISREAD: gettext_noop(
        "The phone's motion sensors report in the wrong directions or units. Use another "
        "browser, or another phone."
    ),
    Hint.PICTURE_TURNED: gettext_noop(
        "This device recorded the picture turned or mirrored. Use another browser, or another "
        "phone."
    ),
    Hint.WRONG_CAMERA: gettext_noop(
        "This device recorded with the wrong camera. Use another browser, or another phone."
    ),
    Hint.VIDEO_STUTTERED: gettext_noop(
        "The video stuttered. Close other apps and turn off battery saving."
    ),
    Hint.LENS_SWITCHED: gettext_noop(
        "The camera switched lens while recording. Hold the phone a little farther away, and keep"
        " that distance."
    ),
    Hint.NO_FACE: gettext_noop(
        "We could not see your face. Keep it uncovered and inside the oval."
    ),
    Hint.MANY_FACES: gettext_noop(
        "We saw more than one face. Make sure that only you are in the picture."
    ),
    Hint.KEEP_IN_VIEW: gettext_noop(
        "What you were filming left the picture, or the picture jumped. Keep it in view throughout."
    ),
    Hint.MOVE_AROUND: gettext_noop(
        "Keep what you are filming still, and carry the phone around it in an arc."
    ),
    Hint.KEEP_HEAD_STILL: gettext_noop(
        "Your head moved. Keep it still, and follow the phone with your eyes only."
    ),
    Hint.FACE_UNCLEAR: gettext_noop(
        "Your face was not clear enough. Find even light and hold the phone a little closer."
    ),
    Hint.FACE_COVERED: gettext_noop(
        "Your nose or mouth was covered. Take off any mask or scarf, and keep your hands away."
    ),
    Hint.FACE_TURNED: gettext_noop(
        "We did not see your whole face from the front. Hold the phone at eye level and face it."
    ),
    Hint.FACE_CHANGED: gettext_noop(
        "Your face did not look the same throughout. Record alone, with nothing in front of it."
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
    Cause.CANCELLED: gettext_noop("This verification was cancelled"),
    Cause.SAMPLE_IN_PRODUCTION: gettext_noop("A sample cannot be used here. Record with a phone."),
    Cause.NOT_THE_SAMPLE: gettext_noop("The sample did not arrive intact. Choose it again."),
    Cause.NO_ACCELEROMETER: gettext_noop(
        "Part of the movement was not recorded. Allow motion sensors or use another browser."
    ),
    Cause.SCORING_FAILED: gettext_noop("Something went wrong on our side. You did nothing wrong."),
}


def hint_for(code: str) -> str | None:
    return gettext(HINTS.get(code, FALLBACK)) if code else None
