from django.db import models

from apps.accounts.access import Access
from apps.fracas.models.reports import FailureReport
from apps.programs.models import Record
from apps.programs.models.record import LIVE

STANDARD_RULES = "Standard rules"

# The classes are those of the RADC Reliability Engineer's Toolkit (1988).
RELEVANT_REASONS = {
    "design": "Design defect",
    "manufacturing": "Manufacturing or workmanship",
    "degradation": "Drifted out of specification",
    "intermittent": "Intermittent or transient",
    "early_wearout": "Wore out before its stated life",
    "unknown": "No cause found",
    "bit": "Built-in test failed",
    "adjustment": "Needed adjustment",
}
NONRELEVANT_REASONS = {
    "handling": "Installation or handling",
    "instrumentation": "Test equipment failed",
    "facility_overstress": "Overstressed by the facility",
    "procedure": "Technician’s error",
    "repair_induced": "Caused by a repair",
    "secondary": "Secondary to another failure",
    "prime_power": "External power failed",
    "outside_test": "Outside the test cycle",
    "excluded": "Excluded by these rules",
}


class RuleSet(Record):
    """One contract's rules for what counts. Where none is named, the standard rules apply."""

    route = "rules"
    item_path = ""

    name = models.CharField(max_length=100)
    description = models.TextField(
        blank=True, help_text="The clause, for the board to read. Every supplier can see it."
    )
    supplier_only = models.BooleanField("count only failures chargeable to the supplier", default=False)

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        return models.Q()


class Score(Record):
    """The board's decision on one report under one rule set, or a contractor's proposal for it."""

    class Party(models.TextChoices):
        SUPPLIER = "supplier", "The item’s supplier"
        OTHER_SUPPLIER = "other_supplier", "Another supplier"
        GOVERNMENT = "government", "The government"
        FACILITY = "facility", "The test facility"
        NOBODY = "nobody", "Nobody"

    route = "score"
    item_path = "report__item"
    is_annotation = True
    unlisted = ("report", "is_decision")

    report = models.ForeignKey(FailureReport, models.RESTRICT, related_name="scores")
    rule_set = models.ForeignKey(RuleSet, models.RESTRICT, null=True, blank=True, related_name="scores")
    is_decision = models.BooleanField(default=False)
    relevant = models.BooleanField(default=True)  # follows from the reason; stored so that queries can use it
    reason = models.CharField(max_length=20, choices={"Relevant": RELEVANT_REASONS, "Nonrelevant": NONRELEVANT_REASONS})
    chargeable_to = models.CharField(max_length=15, choices=Party, blank=True)
    note = models.TextField(blank=True)
    dispute = models.TextField(blank=True)  # the contractor's objection, until the office decides again

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["report", "rule_set", "is_decision"], condition=LIVE, name="one_score"),
            models.UniqueConstraint(
                fields=["report", "is_decision"], condition=LIVE & models.Q(rule_set=None), name="one_standard_score"
            ),
        ]

    def __str__(self) -> str:
        return f"{'Relevant' if self.relevant else 'Nonrelevant'}: {self.get_reason_display().lower()}"

    @property
    def rules_name(self) -> str:
        return self.rule_set.name if self.rule_set else STANDARD_RULES
