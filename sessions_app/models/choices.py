from django.db import models


class State(models.TextChoices):
    IDLE = "idle"
    BASELINE = "baseline"
    PAN = "pan"
    RETURN = "return"
    ANALYZING = "analyzing"
    COMPLETE = "complete"


class Status(models.TextChoices):
    PENDING = "pending"
    SUCCESS = "success"
    FAILED = "failed"
    TIMEOUT = "timeout"
    CANCELLED = "cancelled"


class Camera(models.TextChoices):
    USER = "user"
    ENVIRONMENT = "environment"


class Subject(models.TextChoices):
    FACE = "face"
    SCENE = "scene"


class Platform(models.TextChoices):
    IOS = "ios", "iOS"
    ANDROID = "android"
    OTHER = "other"


class Canceller(models.TextChoices):
    PARTNER = "partner"
    CUSTOMER = "customer"


class Outcome(models.TextChoices):
    OPEN = "open"
    ANALYZING = "analyzing"
    PASS = "pass"
    FAIL = "fail"
    INCONCLUSIVE = "inconclusive"
    ABANDONED = "abandoned"


class Decision(models.TextChoices):
    APPROVED = "approved"
    REVIEW = "review"
    DECLINED = "declined"
