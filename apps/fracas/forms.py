from typing import Any

from django import forms
from django.utils import timezone

from apps.fracas.models import FailureMode, FailureReport
from apps.fracas.services.modes import mode_ensure
from apps.programs.forms import suggest_serials
from apps.programs.names import Names
from apps.programs.records.forms import RecordForm


class ReportForm(RecordForm):
    serial = forms.CharField(max_length=100, required=False, help_text="Of the test article.")
    mode_name = forms.CharField(label="Mode", max_length=200, required=False, help_text="Repeats share a mode.")
    field_order = ["test", "item", "serial", "date"]

    class Meta:
        model = FailureReport
        fields = ["test", "item", "date", "unit_hours", "cumulative_hours", "description", "report"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        suggest_serials(self, self.access)
        if (report := self.instance).pk:
            self.initial.update(serial=report.unit and report.unit.serial, mode_name=report.mode and report.mode.name)
        else:
            self.initial["date"] = timezone.localdate()

    def build(self) -> FailureReport:
        report, serial = super().build(), self.cleaned_data["serial"]
        report.unit = Names(self.access).unit(report.item, serial, report.test) if serial else None
        report.mode = mode_ensure(self.access, report.item, self.cleaned_data["mode_name"])
        return report


class ModeForm(RecordForm):
    fixed = ("item",)

    class Meta:
        model = FailureMode
        fields = ["item", "name"]
