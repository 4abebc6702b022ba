import uuid
from datetime import datetime
from typing import ClassVar

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django_scopes import ScopedManager

from sessions_app.models import Attempt, Session


class Consent(models.Model):
    """What the customer agreed to before an attempt."""

    attempt = models.OneToOneField(Attempt, models.CASCADE, primary_key=True)
    text = models.TextField()
    language = models.CharField(max_length=35)
    # False when a client sent only `consent: true`, so that nothing shows what it displayed.
    is_from_page = models.BooleanField()

    objects: ClassVar[models.Manager["Consent"]] = ScopedManager(tenant="attempt__session__tenant")

    def __str__(self) -> str:
        return f"Consent to {self.attempt_id}"

    @property
    def consented_at(self) -> datetime:
        return self.attempt.consented_at


class SigningKey(models.Model):
    """One of the installation's Ed25519 keys. Retiring it erases the private half.

    A withdrawn key is a retired one whose signatures no longer count.
    """

    id = models.CharField(primary_key=True, max_length=16)
    public_key = models.CharField(max_length=44)
    encrypted_private_key = models.TextField(blank=True)
    is_current = models.BooleanField(default=True)
    created_at = models.DateTimeField(default=timezone.now)
    retired_at = models.DateTimeField(null=True)
    withdrawn_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-is_current", "-created_at", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["is_current"], condition=Q(is_current=True), name="one_current_signing_key"
            )
        ]

    def __str__(self) -> str:
        return self.id


class Proof(models.Model):
    session = models.OneToOneField(Session, models.CASCADE, primary_key=True)
    key = models.ForeignKey(SigningKey, models.PROTECT, related_name="+")
    # JSON as text, since a database's own JSON type reorders keys and respells numbers.
    document = models.TextField()
    issued_at = models.DateTimeField()

    objects: ClassVar[models.Manager["Proof"]] = ScopedManager(tenant="session__tenant")

    def __str__(self) -> str:
        return f"Proof of {self.session_id}"


class ShareLink(models.Model):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    session = models.ForeignKey(Session, models.CASCADE, related_name="proof_links")
    token_hash = models.CharField(max_length=64, unique=True)
    label = models.CharField(max_length=100, blank=True)
    created_at = models.DateTimeField(default=timezone.now)
    expires_at = models.DateTimeField(null=True)
    revoked_at = models.DateTimeField(null=True)
    last_opened_at = models.DateTimeField(null=True)

    objects: ClassVar[models.Manager["ShareLink"]] = ScopedManager(tenant="session__tenant")

    class Meta:
        ordering = ["-created_at", "id"]

    def __str__(self) -> str:
        return str(self.pk)

    @property
    def status(self) -> str:
        if self.revoked_at:
            return "revoked"
        return "expired" if self.expires_at and self.expires_at <= timezone.now() else "active"


class ContactKind(models.TextChoices):
    EMAIL = "email", "e-mail address"
    PHONE = "phone", "phone number"


class Binding(models.Model):
    """The address or number that a session was made for, as a keyed hash."""

    session = models.OneToOneField(Session, models.CASCADE, primary_key=True)
    kind = models.CharField(max_length=10, choices=ContactKind)
    salt = models.CharField(max_length=32)
    digest = models.CharField(max_length=64)

    objects: ClassVar[models.Manager["Binding"]] = ScopedManager(tenant="session__tenant")

    def __str__(self) -> str:
        return f"Binding of {self.session_id}"


class GuessCount(models.Model):
    """Apart from the binding, so that the limit does not tell whether there is one."""

    session = models.OneToOneField(Session, models.CASCADE, primary_key=True, related_name="+")
    used = models.PositiveSmallIntegerField(default=0)
    resets_at = models.DateTimeField(default=timezone.now)

    objects: ClassVar[models.Manager["GuessCount"]] = ScopedManager(tenant="session__tenant")

    def __str__(self) -> str:
        return f"Guesses at {self.session_id}"
