import uuid

from django.db import models


class KeyedRequest(models.Model):
    """A request that carried an Idempotency-Key, and its answer once there is one."""

    # Both are keyed hashes: a body may hold a password.
    id = models.CharField(primary_key=True, max_length=64)
    body_digest = models.CharField(max_length=64)
    operation_id = models.UUIDField(default=uuid.uuid4)
    leased_until = models.DateTimeField(null=True)
    expires_at = models.DateTimeField(db_index=True)
    status = models.PositiveSmallIntegerField(null=True)
    encrypted_answer = models.TextField(default="")
    # Whose data the answer may hold, so that it can be erased without reading every answer.
    tenant_id = models.UUIDField(null=True, db_index=True)
    session_id = models.UUIDField(null=True, db_index=True)

    def __str__(self) -> str:
        return str(self.operation_id)
