from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.analyses.kinds import Subject
from apps.analyses.models import Analysis
from apps.analyses.selectors import analysis_of
from apps.core.fields import hours_field
from apps.programs.models import Item, Record, Test
from relmath.demonstration.plans import Plan

DESIGNED, CONTRACT = ("fixed", "sequential"), "contract"


def bounded(name: str, low: float, high: float, **options: Any) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(
        name, null=True, blank=True, validators=[MinValueValidator(low), MaxValueValidator(high)], **options
    )


class Demonstration(Record):
    """One attempt to demonstrate one item's MTBF. It keeps its own copy of the plan, locked on approval."""

    route = "demonstration"
    unlisted = ("attempt", "approved_at", "signed_at", "signed_result", "boundaries", "approved_late")
    fractions = ("producer_risk", "consumer_risk")

    test = models.ForeignKey(Test, models.RESTRICT, related_name="demonstrations")
    item = models.ForeignKey(Item, models.RESTRICT, related_name="demonstrations")
    attempt = models.PositiveIntegerField(editable=False, blank=True)
    plan = models.CharField(max_length=20)
    lower_test_mtbf = hours_field(
        "lower test MTBF θ1 (h)",
        positive=True,
        help_text="The unacceptable MTBF, which the test should reject. Not the design goal.",
    )
    discrimination_ratio = bounded(
        "discrimination ratio", 1.05, 100, help_text="Upper test MTBF over lower. A handbook plan has its own."
    )
    producer_risk = bounded("producer’s risk asked", 0.001, 0.5)
    consumer_risk = bounded("consumer’s risk asked", 0.001, 0.5)
    boundaries = models.JSONField(default=list, blank=True)  # {"reject", "accept"} by failure count, in multiples of θ1
    starts_on = models.DateField("counts from", null=True, blank=True, help_text="Only for a restart after redesign.")
    rationale = models.TextField(blank=True, help_text="The contract clause, or what was redesigned.")

    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)
    approved_late = models.BooleanField(default=False)  # hours or failures were already on record
    decision = models.CharField(
        "signed decision", max_length=10, blank=True, choices=[("accept", "Accept"), ("reject", "Reject")]
    )
    signed_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    signed_at = models.DateTimeField(null=True, blank=True)
    signed_result = models.ForeignKey("analyses.Result", models.RESTRICT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["test__name", "item__name", "-attempt"]
        constraints = [models.UniqueConstraint(fields=["test", "item", "attempt"], name="attempt_unique")]

    def __str__(self) -> str:
        return f"{self.item} in {self.test}" + (f", attempt {self.attempt}" if self.attempt > 1 else "")

    def current_analysis(self) -> Analysis | None:
        return analysis_of(self.program_id, "demonstration", Subject(self.test_id, self.item_id, part=str(self.pk)))

    def as_plan(self) -> Plan:
        accept, reject = ([row.get(side) for row in self.boundaries] for side in ("accept", "reject"))
        nominal = (self.producer_risk, self.consumer_risk) if self.producer_risk and self.consumer_risk else None
        names = {"fixed": "Designed fixed", "sequential": "Designed sequential", CONTRACT: "Contract’s table"}
        return Plan(names.get(self.plan, self.plan), self.discrimination_ratio or 0, accept, reject, nominal)
