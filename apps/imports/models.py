import uuid
from pathlib import Path
from typing import TYPE_CHECKING

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.imports.reading import Sheet

if TYPE_CHECKING:
    from apps.accounts.access import Access

HEADING = ("name", "sheet_names", "description", "header_line", "columns")  # what is kept of a sheet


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
    heading = models.JSONField(default=dict)  # its columns, so that mapping them need not read the file again
    preview = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    is_running = models.BooleanField(default=False)
    outcome = models.JSONField(default=dict)
    uploaded_at = models.DateTimeField(default=timezone.now)
    committed_at = models.DateTimeField(null=True)
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import-detail", args=[self.program.key, self.pk])

    def content(self) -> bytes:
        with self.file.open("rb") as stored:
            return stored.read()

    @property
    def sheet(self) -> Sheet:
        """Without its rows."""
        return Sheet(**{name: self.heading[name] for name in HEADING}, rows=[], skipped=[])

    @property
    def progress(self) -> int:
        try:
            return int(Path(f"{self.file.path}.progress").read_text())
        except (OSError, ValueError):
            return 0

    def report_progress(self, percent: int | None) -> None:
        """Beside the file, since nobody would see a database write before the import's transaction ended."""
        if self.is_running:
            note = Path(f"{self.file.path}.progress")
            note.unlink(missing_ok=True) if percent is None else note.write_text(str(percent))

    @classmethod
    def contractor_scope(cls, access: "Access") -> models.Q:
        return models.Q(organization=access.organization)
