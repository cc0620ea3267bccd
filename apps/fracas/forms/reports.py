import uuid
from typing import Any

from django import forms
from django.utils import timezone

from apps.accounts.models import User
from apps.core.problems import Refused
from apps.fracas import steps
from apps.fracas.models import FailureMode, FailureReport, State
from apps.fracas.models.reports import FINISHED, number_in
from apps.fracas.services.filing import likely_test
from apps.fracas.services.modes import mode_ensure
from apps.fracas.services.workflow import FIX_NEEDED, is_backward, possible_owners
from apps.programs.forms import suggest_serials
from apps.programs.names import Names
from apps.programs.records.forms import RecordForm
from apps.programs.services import unit_ensure

DETAILS = ["conditions", "bit_indication", "severity", "confirmed", "repair_hours", "down_hours", "failed_part", "lot"]
DETAILS += ["disposition", "cause", "analysis", "impact", "understanding"]


class SerialForm(RecordForm):
    serial = forms.CharField(max_length=100, required=False, help_text="Of the test article.")
    new_serial = forms.BooleanField(label="The serial is new: add it to the item", required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        suggest_serials(self, self.access)
        self.initial.setdefault("serial", self.instance.unit and self.instance.unit.serial)
        if not self.data.get("serial"):  # offered only once a serial has been sent, and so perhaps refused
            del self.fields["new_serial"]

    def build(self) -> FailureReport:
        report, serial = super().build(), self.cleaned_data["serial"]
        if serial and self.cleaned_data.get("new_serial"):
            unit_ensure(self.access, report.item, serial)
        names = Names(self.access)
        if serial and not report.pk and not report.test:
            report.test = likely_test(names, report.item, serial, report.date)
        report.unit = names.unit(report.item, serial, report.test) if serial else None
        return report


class ModeNameForm(RecordForm):
    mode_name = forms.CharField(
        label="Mode", max_length=200, required=False, help_text="Repeats share a mode. A new name makes one."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["mode_name"] = self.instance.mode and self.instance.mode.name
        box = self.fields["mode_name"]
        box.widget.attrs |= {"list": "mode-choices", "autocomplete": "off"}
        box.suggestions = self.access.live(FailureMode).filter(item=self.instance.item_id)  # type: ignore[attr-defined]

    def build(self) -> FailureReport:
        report = super().build()
        if "mode_name" in self.fields:
            report.mode = mode_ensure(self.access, report.item, self.cleaned_data["mode_name"])
        return report


class FilingForm(SerialForm):
    """Only what is known at the bench. The rest can follow."""

    request_key = forms.CharField(
        widget=forms.HiddenInput, max_length=100, required=False, initial=lambda: uuid.uuid4().hex
    )
    field_order = ["item", "serial", "date", "unit_hours", "description"]

    class Meta:
        model = FailureReport
        fields = ["item", "date", "unit_hours", "description", "test", "report", "cumulative_hours"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["date"] = self.initial.get("date") or timezone.localdate()
        self.fields["description"].required = True
        self.fields["test"].empty_label = "The one that this serial is in"  # type: ignore[attr-defined]

    def build(self) -> FailureReport:
        self.instance.request_key = self.cleaned_data["request_key"]
        return super().build()


class ReportForm(SerialForm, ModeNameForm):
    field_order = ["test", "item", "serial", "date", "unit_hours", "cumulative_hours", "report", "mode_name"]

    class Meta:
        model = FailureReport
        fields = ["test", "item", "date", "unit_hours", "cumulative_hours", "report", "description", *DETAILS]


class MoveForm(ModeNameForm):
    """What one step needs and offers, and who takes the next."""

    to = forms.ChoiceField(label="Back to")
    original = forms.CharField(label="Duplicate of", max_length=20, help_text="The report that stands, such as F-0012.")
    next_owner = forms.ModelChoiceField(User.objects.none(), label="Owner of the next step", required=False)
    next_due = forms.DateField(label="Due", required=False)
    comment = forms.CharField(widget=forms.Textarea, required=False, max_length=5000)
    with_mode = forms.BooleanField(
        label="Also move this mode’s other reports that are at the same step", required=False
    )

    class Meta:
        model = FailureReport
        fields = [*DETAILS, "no_fix_reason"]

    def __init__(self, *args: Any, to: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        report, self.to_state = self.instance, to
        backward = is_backward(report, to)
        step = None if backward or to == report.state else steps.STEP_TO.get(to)
        needs = step.needs if step else ()
        shown = (["to"] if backward else []) + [*needs, *(step.offers if step else ())]
        if step is not None and to in (State.ANALYZED, State.ASSIGNED):
            shown.append("mode_name")
        if to == State.DUPLICATE:
            shown.append("original")
        if to not in FINISHED:
            shown += ["next_owner", "next_due"]
        shown.append("comment")
        if step and report.mode and to in (*FIX_NEEDED, State.CLOSED):
            shown.append("with_mode")
        fields: Any = self.fields
        fields["to"].choices = [(state, State(state).label) for state in steps.NEXT_STEP if is_backward(report, state)]
        fields["next_owner"].queryset = User.objects.filter(
            pk__in=[user.pk for user in possible_owners(self.access, report)]
        )
        fields["next_owner"].empty_label = "Anyone on the side that owes it"
        for name in (*needs, *(["comment"] if backward else [])):
            fields[name].required = True
        self.fields = {name: fields[name] for name in [*shown, "version"]}
        self.initial["to"] = to
        if to == report.state:
            self.initial.update(next_owner=report.owner_id, next_due=report.due_on)
        elif not backward:
            self.initial["next_due"] = steps.usual_due_date(to)

    def build(self) -> FailureReport:
        report = super().build()
        if text := self.cleaned_data.get("original"):
            report.duplicate_of = self.access.live(FailureReport).filter(number=number_in(text)).first()
            if report.duplicate_of is None:
                raise Refused(f"There is no report “{text}”.", "original")
        return report

    def options(self) -> dict[str, Any]:
        values = self.cleaned_data
        return {
            "to": values.get("to", self.to_state),
            "owner": values.get("next_owner"),
            "due_on": values.get("next_due"),
            "comment": values["comment"],
            "with_mode": values.get("with_mode", False),
        }


class CommentForm(forms.Form):
    text = forms.CharField(label="Comment", widget=forms.Textarea, max_length=20_000)


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> Any:
        return [forms.FileField.clean(self, file) for file in data or [None]]


class AttachmentForm(forms.Form):
    file = FilesField(label="Photos or files", help_text="Up to 25 MB each.")
