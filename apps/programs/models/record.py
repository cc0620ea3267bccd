from typing import Any, ClassVar

from django.db import models
from django.urls import reverse
from simple_history.models import HistoricalRecords

from apps.accounts.access import Access
from apps.programs.models.program import Program

LIVE = models.Q(voided_at=None)


class Record(models.Model):
    """Something that a program keeps. It has a history, and it is voided rather than deleted."""

    route: ClassVar[str]  # its pages are named ROUTE-list, ROUTE-detail and so on
    item_path: ClassVar[str] = "item"  # leads to the item that decides which contractor sees it
    is_annotation: ClassVar[bool] = False  # it goes with the record it is about, and does not stop its voiding
    unlisted: ClassVar[tuple[str, ...]] = ()  # fields that pages and history do not show
    fractions: ClassVar[tuple[str, ...]] = ()  # fields that they show as percentages

    program = models.ForeignKey(Program, models.CASCADE, related_name="+", editable=False)
    version = models.PositiveIntegerField(default=1, editable=False)
    voided_at = models.DateTimeField(null=True, blank=True, editable=False)
    void_reason = models.TextField(blank=True, editable=False)
    source = models.ForeignKey(
        "imports.Import", models.SET_NULL, null=True, blank=True, editable=False, related_name="+"
    )
    source_line = models.PositiveIntegerField(null=True, blank=True, editable=False)
    history = HistoricalRecords(inherit=True, no_db_index=["program", "source"])

    class Meta:
        abstract = True

    def get_absolute_url(self) -> str:
        return reverse(f"{self.route}-detail", args=[self.program.key, self.pk])

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        return models.Q(**{f"{cls.item_path}__in": access.item_ids})

    def was_visible(self, access: Access, revision: Any) -> bool:
        """False for a revision from when the record was another supplier's."""
        return self.item_path != "item" or access.sees_item(revision.item_id)
