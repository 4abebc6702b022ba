"""Why an attempt ended without a pass or a fail, beyond scoring's own hints and error codes."""

from enum import StrEnum


class Cause(StrEnum):
    INTERRUPTED = "interrupted"
    RESTARTED = "restarted"
    NOT_SEALED = "not_sealed"
    EXPIRED = "expired"
    CANCELLED = "cancelled"
    SAMPLE_IN_PRODUCTION = "sample_in_production"
    NOT_THE_SAMPLE = "not_the_sample"
    NO_ACCELEROMETER = "trace_missing_accelerometer"
    SCORING_FAILED = "scoring_failed"


REASONS = {
    Cause.INTERRUPTED: "The attempt was interrupted on the phone before its capture arrived.",
    Cause.RESTARTED: "The customer started another attempt before this one's capture arrived.",
    Cause.NOT_SEALED: "The phone did not seal its capture in time.",
    Cause.EXPIRED: "The session expired before the capture arrived.",
    Cause.CANCELLED: "The session was cancelled before the capture arrived.",
    Cause.SAMPLE_IN_PRODUCTION: "A production session does not accept a sample capture.",
    Cause.NOT_THE_SAMPLE: "An attempt that was started with a sample accepts only that sample.",
    Cause.NO_ACCELEROMETER: (
        'The motion trace lacks the accelerometer: at least half of its samples need "accel".'
    ),
    Cause.SCORING_FAILED: "The capture could not be scored because of a fault on the server.",
}
