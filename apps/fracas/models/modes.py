from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.text import Truncator

from apps.core.fields import hours_field, validate_past
from apps.core.wording import fold
from apps.programs.models import Item, Record
from apps.programs.models.record import LIVE


class FailureMode(Record):
    """One way in which one item fails. It groups the repeat reports."""

    class Origin(models.TextChoices):
        SYSTEMATIC = "systematic", "Systematic: design or build"
        INDUCED = "induced", "Induced from outside"
        RESIDUAL = "residual", "Residual: random"

    route = "mode"

    item = models.ForeignKey(Item, models.RESTRICT, related_name="modes")
    name = models.CharField(max_length=200)
    origin = models.CharField("class", max_length=12, choices=Origin, blank=True)
    description = models.TextField(blank=True)

    class Meta:
        ordering = ["item__name", "name"]
        constraints = [models.UniqueConstraint(fields=["item", "name"], condition=LIVE, name="mode_name_unique")]

    def __str__(self) -> str:
        return self.name


class CorrectiveAction(Record):
    """A fix for a mode. The latest one is the mode's current fix."""

    route = "action"
    item_path = "mode__item"
    fractions = ("effectiveness",)

    mode = models.ForeignKey(FailureMode, models.RESTRICT, related_name="actions")
    description = models.TextField(help_text="What is changed, and how that removes the cause.")
    change_number = models.CharField(max_length=100, blank=True, help_text="Of the engineering change or waiver.")
    due_on = models.DateField(null=True, blank=True)
    effectiveness = models.FloatField(null=True, blank=True, validators=[MinValueValidator(0), MaxValueValidator(1)])
    # The rest is for the program office to set.
    verification_hours = hours_field(
        "hours to verify", positive=True, null=True, blank=True, help_text="If not the item’s predicted MTBF."
    )
    other_evidence = models.TextField(
        "verified by other evidence", blank=True, help_text="Such as a special test. It stands in place of the hours."
    )
    accepted = models.BooleanField("accepted by the program office", default=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return Truncator(self.description).chars(70)


class Incorporation(Record):
    """A fix going into some or all of the hardware. A staged retrofit has several."""

    route = "incorporation"
    item_path = "action__mode__item"

    action = models.ForeignKey(CorrectiveAction, models.RESTRICT, related_name="incorporations")
    date = models.DateField(validators=[validate_past])
    serials = models.TextField(blank=True, help_text="Separated by commas. Leave empty for all.")

    class Meta:
        ordering = ["date", "pk"]

    def __str__(self) -> str:
        return f"Incorporated on {self.date}"

    @property
    def serial_list(self) -> list[str]:
        return [serial.strip() for serial in self.serials.replace("\n", ",").split(",") if serial.strip()]

    def covers(self, serial: str | None) -> bool:
        """A failure of unknown serial may be on a fixed unit, so it is taken to be."""
        return serial is None or not self.serial_list or fold(serial) in map(fold, self.serial_list)
