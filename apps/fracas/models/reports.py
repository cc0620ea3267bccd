from django.db import models

from apps.core.fields import hours_field, validate_past
from apps.fracas.models.modes import FailureMode
from apps.programs.models import Item, Record, Test, Unit


def report_label(number: int, report: str = "") -> str:
    return f"F-{number:04}" + (f" ({report})" if report else "")


class FailureReport(Record):
    route = "failure"
    unlisted = ("number",)

    number = models.PositiveIntegerField(editable=False, blank=True)
    report = models.CharField("sender’s report number", max_length=100, blank=True)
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
    mode = models.ForeignKey(FailureMode, models.RESTRICT, null=True, blank=True, related_name="failures")

    class Meta:
        verbose_name = "failure report"
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["program", "number"], name="report_number_unique")]
        indexes = [models.Index(fields=["test", "item"])]

    def __str__(self) -> str:
        return report_label(self.number, self.report) if self.number else "New report"

    @property
    def our_number(self) -> str:
        return report_label(self.number)
