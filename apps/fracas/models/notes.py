import uuid

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.accounts.access import Access
from apps.fracas.models.reports import FailureReport, person
from apps.programs.models import Item, Program, Record


class Note(Record):
    """Something added to a report's timeline."""

    item_path = "report__item"
    is_annotation = True

    report = models.ForeignKey(FailureReport, models.RESTRICT, related_name="%(class)ss")
    author = person("author")
    # Who may read it was settled when it was written, even if the report later moves to another supplier.
    item = models.ForeignKey(Item, models.RESTRICT, related_name="+")
    added_at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True
        ordering = ["pk"]

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        return super().contractor_scope(access) & models.Q(item__in=access.item_ids)


class Comment(Note):
    text = models.TextField(max_length=20_000)

    def __str__(self) -> str:
        return self.text


def stored_name(attachment: "Attachment", name: str) -> str:
    return f"attachments/{uuid.uuid4().hex}"


class Attachment(Note):
    name = models.CharField(max_length=255)
    file = models.FileField(upload_to=stored_name)
    size = models.PositiveIntegerField()
    image_type = models.CharField(max_length=20, blank=True)  # from its first bytes, never from its name

    def __str__(self) -> str:
        return self.name


class Draft(models.Model):
    """What a user has typed into the form for a new report, kept on the server so that it follows them."""

    program = models.ForeignKey(Program, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    values = models.JSONField()
    saved_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["program", "user"], name="one_draft")]

    def __str__(self) -> str:
        return f"Draft of {self.user}"
