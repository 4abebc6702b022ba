from django.db import models
from django.utils import timezone

from accounts.models import User


class ChecklistDismissal(models.Model):
    """A user has put away the dashboard's first-visit checklist."""

    user = models.OneToOneField(User, models.CASCADE, primary_key=True, related_name="+")
    dismissed_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"Checklist of {self.user_id}"
