from django.db import models


class ProblemScreen(models.TextChoices):
    """The capture page's problem screens by their `data-screen`, as a partner would say them."""

    CAMERA_REFUSED = "camera-refused", "Camera not allowed"
    CAMERA_BUSY = "camera-busy", "Camera busy"
    CAMERA_MISSING = "camera-missing", "No camera"
    WRONG_CAMERA = "wrong-camera", "Wrong camera"
    SIDEWAYS = "sideways", "Browser records sideways"
    MOTION_REFUSED = "motion-refused", "Motion sensors not allowed"
    NO_GYROSCOPE = "no-gyroscope", "No working motion sensor"
    MOTION_SLOW = "motion-slow", "Too few motion readings"
    IN_APP = "in-app", "Browser inside another app"
    UNSUPPORTED = "unsupported", "Browser cannot record"
    INSECURE = "insecure", "Link without HTTPS"
    UNAVAILABLE = "unavailable", "Verification unavailable"
    NO_ATTEMPTS = "no-attempts", "No attempt left"
    NOT_CANCELLED = "not-cancelled", "Cancelling did not work"
    OFFLINE = "offline", "No connection"
    NETWORK_LOST = "network-lost", "Connection lost after recording"
    ROTATED = "rotated", "Screen rotated"
    INTERRUPTED = "interrupted", "Camera stopped"
    TOO_LATE = "too-late", "Recording arrived too late"
    NOT_SENT = "not-sent", "Recording lapsed at the cancel question"
    UPLOAD_REFUSED = "upload-refused", "Upload refused"
    ERROR = "error", "Fault on the server or page"
