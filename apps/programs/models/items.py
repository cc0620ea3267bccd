from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.accounts.access import Access
from apps.core.fields import hours_field
from apps.programs.models.record import LIVE, Record


class Item(Record):
    """A place in the equipment breakdown: a design, not one piece of hardware."""

    class Level(models.TextChoices):
        SYSTEM = "system", "System"
        SUBSYSTEM = "subsystem", "Subsystem"
        LRU = "lru", "LRU"
        SRU = "sru", "SRU"

    route = "item"
    item_path = "pk"

    name = models.CharField(max_length=200)
    parent = models.ForeignKey(
        "self", models.RESTRICT, null=True, blank=True, related_name="children", verbose_name="part of"
    )
    level = models.CharField(max_length=10, choices=Level, default=Level.LRU)
    part_number = models.CharField(max_length=100, blank=True)
    wuc = models.CharField("work unit code", max_length=20, blank=True)
    quantity = models.PositiveIntegerField(
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(1_000_000)],
        help_text="How many are fitted in one of its parent.",
    )
    supplier = models.ForeignKey(
        "accounts.Organization",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="items",
        help_text="Its contractors see this item and all below it.",
    )
    unit_cost = models.DecimalField(
        max_digits=14, decimal_places=2, null=True, blank=True, validators=[MinValueValidator(Decimal(0))]
    )
    required_mtbf = hours_field("required MTBF (h)", positive=True, null=True, blank=True, help_text="For one unit.")
    predicted_mtbf = hours_field(
        "predicted MTBF (h)", positive=True, null=True, blank=True, help_text="An approved prediction replaces it."
    )
    allocated_mtbf = hours_field("allocated MTBF (h)", positive=True, null=True, blank=True, editable=False)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["program", "name"], condition=LIVE, name="item_name_unique")]

    def __str__(self) -> str:
        return self.name

    def was_visible(self, access: Access, revision: Any) -> bool:
        theirs = access.organization is not None and revision.supplier_id == access.organization.pk
        return theirs or access.sees_item(revision.parent_id)


class Unit(Record):
    """One piece of hardware, known by its serial number."""

    route = "unit"
    searched = ("serial", "notes")

    item = models.ForeignKey(Item, models.RESTRICT, related_name="units")
    serial = models.CharField(max_length=100)
    built_on = models.DateField(null=True, blank=True)
    notes = models.TextField(blank=True)

    class Meta:
        verbose_name = "serial"
        ordering = ["serial", "pk"]
        indexes = [models.Index(fields=["program", "serial", "id"])]
        constraints = [models.UniqueConstraint(fields=["item", "serial"], condition=LIVE, name="serial_unique")]

    def __str__(self) -> str:
        return f"{self.item} {self.serial}"
