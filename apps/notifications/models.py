from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.accounts.access import Access


class Notification(models.Model):
    """One notice to one member. The row is also the outbox entry for its mail."""

    program = models.ForeignKey("programs.Program", models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    item = models.ForeignKey("programs.Item", models.CASCADE, null=True, related_name="+")
    text = models.TextField()
    url = models.TextField()
    key = models.CharField(max_length=200, blank=True)
    is_digest = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
    read_at = models.DateTimeField(null=True)
    mail_due_at = models.DateTimeField(null=True, db_index=True)  # None when there is nothing left to send
    mail_attempts = models.PositiveSmallIntegerField(default=0)

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(fields=["program", "user", "key"], condition=~models.Q(key=""), name="notice_once")
        ]
        indexes = [models.Index(fields=["user", "read_at"])]

    def __str__(self) -> str:
        return self.text

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        # A digest names no record: its lines are found afresh for whoever reads it.
        return models.Q(item__in=access.item_ids) | models.Q(is_digest=True)
