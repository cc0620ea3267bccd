from typing import Any

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.accounts.access import Access
from apps.analyses.kinds import Subject
from apps.analyses.models import Analysis, Result
from apps.analyses.selectors import analysis_of
from apps.core.fields import hours_field, validate_past
from apps.ess.classes import RemovalClass, usual_rules
from apps.fracas.models import FailureReport
from apps.programs.models import Item, Program, Record, Unit
from apps.programs.models.record import LIVE


class Removal(Record):
    """One maintenance job on one LRU. An imported one has no history row until it changes: its file is its history."""

    route = "removal"

    program = models.ForeignKey(Program, models.CASCADE, related_name="+", editable=False, db_index=False)
    job = models.CharField("job control number", max_length=100, blank=True)
    item = models.ForeignKey(Item, models.RESTRICT, related_name="removals", db_index=False)
    unit = models.ForeignKey(
        Unit, models.RESTRICT, null=True, blank=True, related_name="removals", verbose_name="serial"
    )
    date = models.DateField(null=True, blank=True, validators=[validate_past])
    removal_class = models.CharField(
        "class",
        max_length=15,
        choices=RemovalClass,
        blank=True,
        help_text="If not given, a study derives it from the codes.",
    )
    type_maintenance = models.CharField(max_length=30, blank=True)
    action_taken = models.CharField(max_length=30, blank=True)
    how_malfunction = models.CharField(max_length=30, blank=True)
    sru = models.CharField("SRU replaced", max_length=100, blank=True)
    hours_run = hours_field("hours since its last removal", null=True, blank=True)
    description = models.TextField(blank=True)
    report = models.ForeignKey(
        FailureReport, models.RESTRICT, null=True, blank=True, related_name="removals", verbose_name="raised to"
    )

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["item", "program", "date"]),  # with the program, SQLite prefers it to those below
            # The list counts and pages by these alone. To read a whole program SQLite takes the one made last,
            # which must be in the table's own order.
            models.Index(fields=["program", "date", "id", "voided_at"]),
            models.Index(fields=["program", "job", "voided_at"]),
            models.Index(fields=["program", "id", "voided_at"]),
        ]

    def __str__(self) -> str:
        return f"Removal {self.job or self.pk}"


class FleetHours(Record):
    route = "fleet"

    item = models.ForeignKey(
        Item, models.RESTRICT, related_name="fleet_hours", help_text="The system whose fleet ran them."
    )
    date = models.DateField("month", help_text="Any day of it.")
    hours = hours_field(help_text="Of all systems together.")
    systems = models.PositiveIntegerField(
        "systems in service", null=True, blank=True, validators=[MaxValueValidator(10**6)]
    )

    class Meta:
        verbose_name = "month of fleet hours"
        verbose_name_plural = "fleet hours"
        ordering = ["-date", "item"]
        constraints = [models.UniqueConstraint(fields=["item", "date"], condition=LIVE, name="one_fleet_month")]

    def __str__(self) -> str:
        return f"{self.item}, {self.date:%B %Y}"


def optional(name: str, help_text: str = "") -> "models.FloatField[Any, Any]":
    return hours_field(name, null=True, blank=True, help_text=help_text)


def celsius(name: str, default: float) -> "models.FloatField[float, float]":
    return models.FloatField(name, default=default, validators=[MinValueValidator(-100), MaxValueValidator(200)])


class Study(Record):
    """An ESS study. It reruns as its data changes, until approval freezes it and issues its pull list."""

    class Basis(models.TextChoices):
        ADJUSTED = "adjusted", "Bad actors, allowing for hours and chance"
        CLASSIC = "classic", "Bad actors by the classic rule"
        ALL = "all", "Any unit"

    route = "study"
    item_path = ""
    unlisted = ("approved_at", "approved_result")
    fractions = ("defect_yield",)

    name = models.CharField(max_length=100)
    date_from = models.DateField("from", null=True, blank=True, help_text="Empty for the 12 months before its end.")
    date_to = models.DateField("to", null=True, blank=True, help_text="Empty for the latest removal.")
    code_rules = models.JSONField(default=usual_rules, blank=True)

    candidate = models.ForeignKey(
        Item,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="studies",
        help_text="With none, the study takes the top LRU that passes.",
    )
    age_years = optional("its age (years)", "Where serials have no build date.")
    overhauled = models.BooleanField("it has been overhauled", default=False)
    judgement = models.JSONField("judgement factors found in order", default=list, blank=True)
    basis = models.CharField("screen", max_length=10, choices=Basis, default=Basis.ADJUSTED)

    low_c = celsius("lowest qualified operating temperature (°C)", -54)
    high_c = celsius("highest (°C)", 71)
    dwell_minutes = hours_field(
        "dwell (min)", positive=True, default=60.0, help_text="Until the slowest part has settled."
    )
    screen_hours = hours_field("hours of cycling", positive=True, default=40.0)
    survey = models.JSONField("vibration survey", default=list, blank=True)
    proposed = models.JSONField("contractor’s proposed screen", default=list, blank=True)

    service_life = hours_field("service life (years)", positive=True, default=25.0)
    cost_per_removal = optional("support cost of a removal", "Savings are the removals avoided times this.")
    savings_factor = optional("or savings as a multiple of unit cost", "As read from the chart in RADC-TR-87-225.")
    defect_yield = models.FloatField(default=1.0, validators=[MinValueValidator(0.01), MaxValueValidator(1)])
    labour = hours_field("labour cost for a unit", default=0.0)
    cost_per_repair = optional("cost of a repair", "Empty for 2.3% of the unit cost.")
    setup_cost = hours_field("facility set-up cost", default=0.0)
    units_per_month = hours_field("units screened a month", positive=True, default=24.0)
    hours_per_month = hours_field("chamber hours a month", positive=True, default=480.0)
    programs = models.PositiveIntegerField(
        "programs sharing the facility", default=1, validators=[MinValueValidator(1), MaxValueValidator(1000)]
    )
    budget = optional("budget", "Empty for every unit that pays.")

    approved_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    approved_at = models.DateTimeField(null=True, blank=True)
    approved_result = models.ForeignKey("analyses.Result", models.RESTRICT, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name = "ESS study"
        verbose_name_plural = "ESS studies"
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name

    def current_analysis(self) -> Analysis | None:
        return analysis_of(self.program_id, "ess", Subject(part=str(self.pk)))

    def current_result(self) -> Result | None:
        """The one that was approved, or else the latest."""
        analysis = None if self.approved_result else self.current_analysis()
        return analysis.result if analysis else self.approved_result

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        return models.Q(pk=None)  # it ranks every supplier's items


class Screening(Record):
    """A unit's one screen. Until it has a date, it is a line of a pull list."""

    route = "screening"
    item_path = "unit__item"
    unlisted = ("relative_rate",)

    unit = models.ForeignKey(Unit, models.RESTRICT, related_name="screenings", verbose_name="serial")
    study = models.ForeignKey(Study, models.RESTRICT, null=True, blank=True, related_name="screenings")
    relative_rate = models.FloatField(default=1.0)  # over an ordinary unit's, as expected when it was listed
    date = models.DateField("screened on", null=True, blank=True, validators=[validate_past])
    defects = models.PositiveSmallIntegerField(
        "defects found", null=True, blank=True, validators=[MaxValueValidator(1000)]
    )
    findings = models.TextField(blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["unit"], condition=LIVE, name="screened_once")]

    def __str__(self) -> str:
        return f"Screening of {self.unit}"
