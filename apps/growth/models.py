from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.analyses.kinds import Json
from apps.core.fields import hours_field
from apps.programs.models import Item, Record, Test

TERMS = (
    "predicted_mtbf",
    "goal_mtbf",
    "start_mtbf",
    "start_hours",
    "alpha",
    "test_hours",
    "articles",
    "hours_per_year",
    "phases",
    "milestones",
)


class GrowthPlan(Record):
    """One version of the plan for one item in one test. Once approved it never changes."""

    route = "plan"
    unlisted = ("number", "approved_at")

    test = models.ForeignKey(Test, models.RESTRICT, related_name="growth_plans")
    item = models.ForeignKey(Item, models.RESTRICT, related_name="growth_plans")
    number = models.PositiveIntegerField("version", editable=False, blank=True)
    predicted_mtbf = hours_field("predicted MTBF (h)", positive=True, null=True, blank=True)
    # The service solves for whichever one of these five is left out.
    goal_mtbf = hours_field("goal MTBF (h)", positive=True, blank=True)
    start_mtbf = hours_field(
        "starting MTBF (h)", positive=True, blank=True, help_text="Cumulative; often a tenth of the predicted."
    )
    start_hours = hours_field("starting at (h)", positive=True, blank=True, help_text="Often half the predicted MTBF.")
    alpha = models.FloatField(
        "growth rate",
        blank=True,
        validators=[MinValueValidator(0), MaxValueValidator(0.99)],
        help_text="0.35 to 0.5 is usual.",
    )
    test_hours = hours_field(positive=True, blank=True, help_text="Of all units together.")
    articles = models.PositiveIntegerField(
        "units on test", default=1, validators=[MinValueValidator(1), MaxValueValidator(10**6)]
    )
    hours_per_year = hours_field("hours a year on each", positive=True, default=2500.0)
    phases = models.JSONField(default=list, blank=True)
    milestones = models.JSONField(default=list, blank=True)
    rationale = models.TextField(blank=True, help_text="Why this plan, or why the re-plan.")
    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["test__name", "item__name", "-number"]
        constraints = [models.UniqueConstraint(fields=["test", "item", "number"], name="plan_version_unique")]

    def __str__(self) -> str:
        return f"Growth plan {self.number} for {self.item} in {self.test}"

    def terms(self) -> Json:
        """As the growth-plan calculator takes them."""
        return {name: getattr(self, name) for name in TERMS if getattr(self, name) is not None}
