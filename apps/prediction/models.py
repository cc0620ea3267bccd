from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from apps.analyses.kinds import Subject
from apps.analyses.models import Analysis
from apps.analyses.selectors import analysis_of
from apps.core.fields import hours_field
from apps.programs.models import Item, Record
from apps.programs.models.record import LIVE
from relmath.prediction.handbook import ENVIRONMENTS

ENVIRONMENT_CHOICES = {code: f"{code}: {name}" for code, name in ENVIRONMENTS.items()}


class PartLine(Record):
    """One line of an item's parts list."""

    class Method(models.TextChoices):
        COUNT = "count", "Parts count"
        STRESS = "stress", "Part stress"
        GIVEN = "given", "Rate from another source"

    class RateUnit(models.TextChoices):
        PER_MILLION = "fpmh", "Failures per 10⁶ h"
        FIT = "fit", "FIT (per 10⁹ h)"
        MTBF = "mtbf", "MTBF in hours"

    route = "part"
    unlisted = ("suggested_type",)

    item = models.ForeignKey(Item, models.RESTRICT, related_name="parts")
    designators = models.TextField(blank=True, help_text="Such as R1-R4, R7.")
    part_number = models.CharField(max_length=100, blank=True)
    description = models.CharField(max_length=300, blank=True)
    quantity = models.PositiveIntegerField(
        blank=True,
        validators=[MinValueValidator(1), MaxValueValidator(10**7)],
        help_text="Counted from the designators if empty.",
    )
    method = models.CharField(max_length=10, choices=Method, default=Method.COUNT)
    part_type = models.CharField(max_length=50, blank=True)
    suggested_type = models.CharField(max_length=50, blank=True, editable=False)  # earns no rate until it is confirmed
    quality = models.CharField(max_length=40, blank=True)
    inputs = models.JSONField("stress inputs", default=dict, blank=True)
    rate = hours_field(positive=True, null=True, blank=True)
    rate_unit = models.CharField(max_length=5, choices=RateUnit, blank=True)
    rate_source = models.CharField(
        max_length=300, blank=True, help_text="The vendor’s report, field data or similar equipment."
    )

    class Meta:
        ordering = ["item__name", "pk"]

    def __str__(self) -> str:
        return line_label(self.designators, self.part_number, self.description or self.part_type)


def line_label(designators: str, part_number: str, description: str) -> str:
    return " ".join(filter(None, [designators[:30], part_number or description[:40]])) or "Part"


class Arrangement(Record):
    """How an item's units work within their parent. Without one, all are needed all the time."""

    route = "arrangement"
    fractions = ("duty_cycle", "switch_reliability")

    item = models.ForeignKey(Item, models.RESTRICT, related_name="arrangements")
    duty_cycle = models.FloatField(default=1.0, validators=[MinValueValidator(1e-6), MaxValueValidator(1)])
    needed = models.PositiveIntegerField(
        "units needed",
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text="For the mission. Empty for all that are fitted.",
    )
    standby = models.BooleanField("the spares stand by, unpowered", default=False)
    switch_reliability = models.FloatField(default=1.0, validators=[MinValueValidator(0), MaxValueValidator(1)])
    repair_hours = hours_field(
        "repair time (h)",
        positive=True,
        null=True,
        blank=True,
        help_text="Only if a unit can be repaired during the mission.",
    )
    weight = hours_field(
        "allocation weight",
        positive=True,
        default=1.0,
        help_text="Each unit’s share of the failure rate, when allocating by weight.",
    )
    environment = models.CharField(
        max_length=3, choices=ENVIRONMENT_CHOICES, blank=True, help_text="If not its parent’s."
    )

    class Meta:
        ordering = ["item__name"]
        constraints = [models.UniqueConstraint(fields=["item"], condition=LIVE, name="one_arrangement")]

    def __str__(self) -> str:
        return f"Arrangement of {self.item}"


class Prediction(Record):
    """The working prediction of an item and all below it. It follows the parts lists as they change."""

    class Allocation(models.TextChoices):
        PREDICTED = "predicted", "By predicted rate"
        EQUAL = "equal", "Equally"
        WEIGHT = "weight", "By weight"

    route = "prediction"

    item = models.ForeignKey(Item, models.RESTRICT, related_name="predictions")
    environment = models.CharField(max_length=3, choices=ENVIRONMENT_CHOICES)
    derating_level = models.CharField(
        max_length=3, choices={"I": "I: strictest", "II": "II", "III": "III"}, default="II"
    )
    mission_hours = hours_field("mission length (h)", positive=True, default=2.0)
    allocation = models.CharField(
        "allocate the requirement", max_length=10, choices=Allocation, default=Allocation.PREDICTED
    )

    class Meta:
        ordering = ["item__name"]
        constraints = [models.UniqueConstraint(fields=["item"], condition=LIVE, name="one_prediction")]

    def __str__(self) -> str:
        return f"Prediction for {self.item}"

    def current_analysis(self) -> Analysis | None:
        return analysis_of(self.program_id, "prediction", Subject(item_id=self.item_id))


class Submission(Record):
    """A version of a prediction, frozen when it was submitted."""

    route = "submission"
    item_path = "prediction__item"
    unlisted = ("number", "result", "submitted_at", "approved_at")

    prediction = models.ForeignKey(Prediction, models.RESTRICT, related_name="submissions")
    number = models.PositiveIntegerField("version", editable=False, blank=True)
    result = models.ForeignKey("analyses.Result", models.RESTRICT, editable=False, related_name="+")
    note = models.TextField(help_text="What this version is, and what has changed.")
    submitted_at = models.DateTimeField(default=timezone.now, editable=False)
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "submitted prediction"
        ordering = ["prediction", "-number"]
        constraints = [models.UniqueConstraint(fields=["prediction", "number"], name="submission_number_unique")]

    def __str__(self) -> str:
        return f"{self.prediction}, version {self.number}"
