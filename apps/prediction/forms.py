from contextlib import suppress
from typing import Any

from django import forms

from apps.core.forms import PercentField
from apps.core.problems import Refused
from apps.prediction.importer import parse_inputs
from apps.prediction.lines import NUMBERS, input_label
from apps.prediction.models import Arrangement, PartLine, Prediction, Submission
from apps.programs.records.forms import RecordForm
from relmath.errors import MethodError
from relmath.prediction import derating, rates
from relmath.prediction.handbook import part_types, rows


def type_field(blank: str, **options: Any) -> forms.ChoiceField:
    families: dict[str, Any] = {"": blank}
    for key, row in part_types().items():
        families.setdefault(row["family"].capitalize(), {})[key] = row["part_type"]
    return forms.ChoiceField(choices=families, **({"required": False} | options))  # type: ignore[arg-type]


def quality_field() -> forms.CharField:
    field = forms.CharField(max_length=40, required=False, help_text="Such as B, JANTX, R, mil_spec or commercial.")
    field.widget.attrs["list"] = "quality-levels"
    field.suggestions = dict.fromkeys(row["level"] for row in rows("quality_factors"))  # type: ignore[attr-defined]
    return field


class PartForm(RecordForm):
    """Has a box for each input that the part's model and the derating check use."""

    part_type = type_field("Not known yet")
    quality = quality_field()
    more_inputs = forms.CharField(label="Other stress inputs", required=False, help_text="As name=value; name=value.")
    fixed = ("item",)

    class Meta:
        model = PartLine
        fields = [
            "item",
            "part_number",
            "description",
            "quantity",
            "designators",
            "method",
            "part_type",
            "quality",
            "rate",
            "rate_unit",
            "rate_source",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        line, used = self.instance, {}
        self.initial["part_type"] = line.part_type or line.suggested_type
        with suppress(MethodError):
            sheet = rates.stress_sheet(self.initial["part_type"], "GB", "", {"pi_Q": 1})
            used = sheet.inputs
            rates.part_stress(sheet)
        self.input_names = list(
            dict.fromkeys([*derating.INPUTS, *(name for name in used if name != "pi_Q"), *line.inputs])
        )
        for name in self.input_names:
            default = used.get(name)
            hint = f"Default: {default.value}." if default and name != "temperature_C" else ""
            options: dict[str, Any] = {"label": input_label(name), "required": False, "help_text": hint}
            if name in NUMBERS:
                box: forms.Field = forms.FloatField(**options)
            elif default:
                box = forms.ChoiceField(
                    choices=[("", "Default"), *((each, each.replace("_", " ")) for each in default.choices)], **options
                )
            else:
                box = forms.CharField(**options)
            self.fields[f"input_{name}"], self.initial[f"input_{name}"] = box, line.inputs.get(name)

    def build(self) -> PartLine:
        typed = {
            name: value for name in self.input_names if (value := self.cleaned_data[f"input_{name}"]) not in (None, "")
        }
        try:
            self.instance.inputs = typed | parse_inputs(self.cleaned_data["more_inputs"])
        except Refused as refusal:
            raise Refused(refusal.problems[0].message, "more_inputs") from refusal
        return super().build()


class BulkForm(forms.Form):
    """What to change in many lines at once. An empty box changes nothing."""

    part_type = type_field("Leave as it is")
    quality = quality_field()
    method = forms.ChoiceField(choices=[("", "Leave as it is"), *PartLine.Method.choices[:2]], required=False)
    stress = forms.FloatField(label=NUMBERS["stress"], required=False, min_value=0)
    temperature_C = forms.FloatField(label=NUMBERS["temperature_C"], required=False)
    void_reason = forms.CharField(label="Or void them, because", required=False, max_length=500)
    confirm = forms.BooleanField(label="Confirm the suggested part types", required=False)
    everything = forms.BooleanField(
        label="Apply to every line that matches the filters, not only those ticked", required=False
    )


class PredictionForm(RecordForm):
    fixed = ("item",)

    class Meta:
        model = Prediction
        fields = ["item", "environment", "derating_level", "mission_hours", "allocation"]


class ArrangementForm(RecordForm):
    duty_cycle = PercentField(
        label="Duty cycle (%)",
        min_value=0.001,
        max_value=100,
        help_text="The share of its parent’s hours that it runs.",
    )
    switch_reliability = PercentField(label="Switch-over succeeds (%)", min_value=0, max_value=100)
    fixed = ("item",)

    class Meta:
        model = Arrangement
        fields = [
            "item",
            "duty_cycle",
            "needed",
            "repair_hours",
            "weight",
            "environment",
            "switch_reliability",
            "standby",
        ]


class SubmissionForm(RecordForm):
    fixed = ("prediction",)

    class Meta:
        model = Submission
        fields = ["prediction", "note"]
