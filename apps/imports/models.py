import uuid
from typing import TYPE_CHECKING

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

if TYPE_CHECKING:
    from apps.accounts.access import Access


def stored_name(upload: "Import", name: str) -> str:
    return f"imports/{uuid.uuid4().hex}"  # the sender's name for it is never a path


class Import(models.Model):
    """An uploaded file, how to read it, and what came of it."""

    program = models.ForeignKey("programs.Program", models.CASCADE, related_name="imports")
    kind = models.CharField(max_length=30)
    name = models.CharField("file", max_length=255)
    file = models.FileField(upload_to=stored_name)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    # Set when a contractor sent it. The office's files may hold any supplier's rows.
    organization = models.ForeignKey("accounts.Organization", models.PROTECT, null=True, related_name="+")
    layout = models.JSONField(default=dict)
    outcome = models.JSONField(default=dict)
    uploaded_at = models.DateTimeField(default=timezone.now)
    committed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import-detail", args=[self.program.key, self.pk])

    def content(self) -> bytes:
        with self.file.open("rb") as stored:
            return stored.read()

    @classmethod
    def contractor_scope(cls, access: "Access") -> models.Q:
        return models.Q(organization=access.organization)
