import re
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from apps.core.fields import hours_field, validate_past
from apps.fracas.models.modes import CorrectiveAction, FailureMode
from apps.programs.models import Item, Record, Test, Unit


def report_label(number: int, report: str = "") -> str:
    return f"F-{number:04}" + (f" ({report})" if report else "")


def number_in(label: str) -> int:
    """The number in “F-0012”, “f12” or “12”. Anything else gives 0, which no report has."""
    found = re.fullmatch(r"(?:F-?)?([0-9]{1,9})", label.strip(), re.IGNORECASE)
    return int(found[1]) if found else 0


class State(models.TextChoices):
    REPORTED = "reported", "Reported"
    VERIFIED = "verified", "Verified"
    ANALYZED = "analyzed", "Analyzed"
    ASSIGNED = "action_assigned", "Action assigned"
    IMPLEMENTED = "action_implemented", "Action implemented"
    FIX_VERIFIED = "fix_verified", "Fix verified"
    CLOSED = "closed", "Closed"
    DUPLICATE = "duplicate", "Duplicate"


FINISHED = (State.CLOSED, State.DUPLICATE)


class Cause(models.TextChoices):
    DESIGN = "design", "Design"
    PART = "part", "Defective part"
    MANUFACTURING = "manufacturing", "Manufacturing"
    OVERSTRESS = "overstress", "Overstress"
    ENVIRONMENT = "environment", "Environment"
    WEAROUT = "wearout", "Wearout"
    SOFTWARE = "software", "Software"
    INDUCED = "induced", "Handling or maintenance"
    EXTERNAL = "external", "Test equipment or facility"
    NO_FAULT = "no_fault", "No fault found"
    UNKNOWN = "unknown", "Unknown after analysis"


class Severity(models.IntegerChoices):
    CATASTROPHIC = 1, "1 Catastrophic: risk to life"
    CRITICAL = 2, "2 Critical: mission lost"
    MARGINAL = 3, "3 Marginal: mission degraded"
    MINOR = 4, "4 Minor: repair only"


class Indication(models.TextChoices):
    ISOLATED = "isolated", "Detected and isolated"
    DETECTED = "detected", "Detected only"
    MISSED = "missed", "Not detected"
    FALSE_ALARM = "false_alarm", "False alarm"


class Disposition(models.TextChoices):
    REWORK = "rework", "Rework"
    REPAIR = "repair", "Repair"
    USE_AS_IS = "use_as_is", "Use as is"
    RETURN = "return", "Return to vendor"
    SCRAP = "scrap", "Scrap"
    WAIVER = "waiver", "Request waiver"


class Impact(models.IntegerChoices):
    NEGLIGIBLE = 1, "1 Negligible"
    SIGNIFICANT = 2, "2 Significant degradation"
    MAJOR = 3, "3 Major degradation or safety"


class Understanding(models.IntegerChoices):
    CERTAIN = 1, "1 Effect known, fix certain"
    FIX_CERTAIN = 2, "2 Effect partly known, fix effective"
    FIX_DOUBTFUL = 3, "3 Effect known, fix doubtful"
    POOR = 4, "4 Effect poorly known, fix absent or doubtful"


def person(name: str) -> "models.ForeignKey[Any, Any]":
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+", verbose_name=name
    )


class FailureReport(Record):
    route = "failure"
    searched = ("report", "description", "analysis", "failed_part", "lot")
    unlisted = ("number", "request_key", "filed_at", "filed_by", "state_since")

    number = models.PositiveIntegerField(editable=False, blank=True)
    report = models.CharField("sender’s report number", max_length=100, blank=True)
    request_key = models.CharField(max_length=100, blank=True, editable=False, db_index=True)  # spots a repeated submit
    filed_at = models.DateTimeField(default=timezone.now, editable=False)
    filed_by = person("filed by")

    # What happened
    test = models.ForeignKey(Test, models.RESTRICT, null=True, blank=True, related_name="failures")
    item = models.ForeignKey(Item, models.RESTRICT, related_name="failures", help_text="What failed.")
    unit = models.ForeignKey(
        Unit, models.RESTRICT, null=True, blank=True, related_name="failures", verbose_name="serial"
    )
    date = models.DateField(null=True, blank=True, validators=[validate_past])
    unit_hours = hours_field(null=True, blank=True, help_text="The article’s own meter when it failed.")
    cumulative_hours = hours_field(
        null=True, blank=True, help_text="Of all the test’s articles together, if you know that instead."
    )
    description = models.TextField("symptom", blank=True)
    conditions = models.TextField(blank=True, help_text="Temperature, vibration, mode of operation.")
    bit_indication = models.CharField("built-in test", max_length=12, choices=Indication, blank=True)
    severity = models.PositiveSmallIntegerField(choices=Severity, null=True, blank=True)
    confirmed = models.BooleanField("failure confirmed", null=True, blank=True)

    # Repair and analysis
    repair_hours = hours_field("repair time (h)", null=True, blank=True, help_text="Active work only.")
    down_hours = hours_field("down time (h)", null=True, blank=True, help_text="Repair and all waiting.")
    failed_part = models.CharField(
        max_length=200, blank=True, help_text="Write like parts alike, by part number if you can."
    )
    lot = models.CharField("lot or date code", max_length=100, blank=True)
    disposition = models.CharField(max_length=12, choices=Disposition, blank=True)
    cause = models.CharField(max_length=15, choices=Cause, blank=True)
    analysis = models.TextField(blank=True, help_text="The root cause, and its effect if left uncorrected.")
    mode = models.ForeignKey(
        FailureMode, models.RESTRICT, null=True, blank=True, related_name="failures", db_index=False
    )
    impact = models.PositiveSmallIntegerField(choices=Impact, null=True, blank=True)
    understanding = models.PositiveSmallIntegerField(choices=Understanding, null=True, blank=True)

    # The loop, which only services.workflow and services.fixes change
    state = models.CharField("step", max_length=20, choices=State, default=State.REPORTED)
    state_since = models.DateTimeField(default=timezone.now)  # for a closed report, when it was closed
    owner = person("owner")  # of the next step; None leaves it with the supplier or the office
    due_on = models.DateField("due", null=True, blank=True)
    no_fix_reason = models.TextField("reason for no fix", blank=True)
    approved_by = person("red flag approved by")
    duplicate_of = models.ForeignKey("self", models.RESTRICT, null=True, blank=True, related_name="duplicates")
    recurrence_of = models.ForeignKey(
        CorrectiveAction,
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="recurrences",
        verbose_name="recurred after",
    )

    class Meta:
        verbose_name = "failure report"
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["program", "number"], name="report_number_unique")]
        indexes = [
            models.Index(fields=["test", "item"]),
            # All that the dashboard counts of open reports.
            models.Index(fields=["program", "state", "due_on", "item", "impact", "understanding", "voided_at"]),
            models.Index(fields=["mode", "voided_at", "state", "date"]),  # all that the list of modes counts
        ]

    def __str__(self) -> str:
        return report_label(self.number, self.report) if self.number else "New report"

    @property
    def our_number(self) -> str:
        return report_label(self.number)

    @property
    def is_open(self) -> bool:
        return self.state not in FINISHED and not self.voided_at

    @property
    def is_overdue(self) -> bool:
        return self.is_open and self.due_on is not None and self.due_on < timezone.localdate()

    @property
    def is_red_flag(self) -> bool:
        program = self.program
        return (self.impact or 0) >= program.red_flag_impact and (
            self.understanding or 0
        ) >= program.red_flag_understanding

    @property
    def rating(self) -> tuple[int | None, int | None]:
        return self.impact, self.understanding
