from django.db import models

from apps.programs.models import Item, Record
from apps.programs.models.record import LIVE


class FailureMode(Record):
    """One way in which one item fails. It groups the repeat reports."""

    route = "mode"

    item = models.ForeignKey(Item, models.RESTRICT, related_name="modes")
    name = models.CharField(max_length=200)

    class Meta:
        ordering = ["item__name", "name"]
        constraints = [models.UniqueConstraint(fields=["item", "name"], condition=LIVE, name="mode_name_unique")]

    def __str__(self) -> str:
        return self.name
