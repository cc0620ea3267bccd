import re
from dataclasses import asdict
from typing import Any

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.calculators import Calculator, CalculatorForm
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.blocks import Statement
from apps.core.charts import GREY, Axis, Chart, Series
from apps.core.forms import PercentField
from apps.core.rows import RowsField
from apps.core.wording import listing, percent
from apps.growth.blocks import projection_blocks
from apps.growth.projection import projection_figures
from relmath.growth.one_shot import fit_one_shot


class FailureField(serializers.ListField):
    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, list) or len(data) != 2 or isinstance(data[1], dict | list):
            raise serializers.ValidationError("Give each failure as [time, mode].")
        return fields.hours(positive=True).run_validation(data[0]), "A" if data[1] is None else str(data[1])


class ProjectionSerializer(StrictFields):
    failures = serializers.ListField(child=FailureField(), help_text="Each is [time, mode].")
    end = fields.hours(positive=True)
    delayed_fixes = serializers.DictField(child=fields.fraction(), default=dict, help_text="Effectiveness by mode.")
    corrected_modes = serializers.ListField(
        child=serializers.CharField(),
        default=list,
        help_text="Fixed during the test, as are modes named BC1, BC2 and so on.",
    )


def compute_projection(request: Json) -> Json:
    failures, delayed = request["failures"], request["delayed_fixes"]
    seen = {mode for _, mode in failures}
    corrected = (
        {mode for mode in seen if re.fullmatch(r"BC[\W_]*\d*", mode, re.I)} | set(request["corrected_modes"])
    ) - set(delayed)
    figures = projection_figures(failures, request["end"], delayed, corrected)
    if absent := sorted(set(delayed) - seen):
        figures["warnings"].append(f"No failure has the mode {listing(absent)}, so its fix changes nothing.")
    return figures


class ProjectionForm(CalculatorForm):
    failures = forms.CharField(
        widget=forms.Textarea, help_text="A line for each: its cumulative hours, a space or tab, then its mode."
    )
    end = forms.FloatField(label="End of test (h)")
    corrected_modes = forms.CharField(
        label="Modes fixed during the test", required=False, help_text="Separated by commas."
    )
    delayed_fixes = RowsField(
        {
            "mode": forms.CharField(label="Mode"),
            "effectiveness": PercentField(label="Effectiveness (%)", min_value=0, max_value=100),
        }
    )

    def clean_failures(self) -> list[list[Any]]:
        lines = [line.split(maxsplit=1) for line in self.cleaned_data["failures"].splitlines() if line.strip()]
        return [[*fields.parse_numbers(words[0]), "".join(words[1:]).strip() or "A"] for words in lines]

    def clean_corrected_modes(self) -> list[str]:
        return [mode.strip() for mode in self.cleaned_data["corrected_modes"].split(",") if mode.strip()]

    def as_request(self) -> Json:
        fixes = {row["mode"]: row["effectiveness"] for row in self.cleaned_data["delayed_fixes"]}
        return super().as_request() | {"delayed_fixes": fixes}


GROWTH_PROJECTION = Calculator(
    name="growth-projection",
    title="Growth projection",
    summary="Crow’s projected MTBF and growth potential, once the delayed fixes go in.",
    help_page="methods/growth-management#projection",
    serializer=ProjectionSerializer,
    compute=compute_projection,
    form=ProjectionForm,
    example={
        "failures": "40 seal\n95 fan\n130 seal\n260 relay\n310 A\n420 fan\n515 seal\n700 A\n790 lamp\n930 seal",
        "end": 1000,
        "delayed_fixes": [{"mode": mode, "effectiveness": 70} for mode in ("seal", "fan", "relay")],
    },
    present=projection_blocks,
)


class OneShotSerializer(StrictFields):
    trials = serializers.ListField(child=serializers.IntegerField(min_value=1, max_value=10**9), max_length=1000)
    failures = serializers.ListField(child=serializers.IntegerField(min_value=0, max_value=10**9))


def compute_one_shot(request: Json) -> Json:
    fit = fit_one_shot(request["trials"], request["failures"])
    change = "rising" if fit.beta < 1 else "falling"
    summary = (
        f"The fitted reliability is {change}: {percent(fit.reliabilities[0], 1)} in the first "
        f"configuration and {percent(fit.reliabilities[-1], 1)} in the latest."
    )
    warnings = ["These are point estimates from few failures."] if sum(request["failures"]) < 20 else []
    observed = [1 - failed / tried for tried, failed in zip(request["trials"], request["failures"], strict=True)]
    return asdict(fit) | {"lambda": fit.scale, "observed": observed, "summary": summary, "warnings": warnings}


def one_shot_chart(figures: Json) -> Chart:
    numbers = list(range(1, len(figures["observed"]) + 1))
    series = [
        Series("Observed", numbers, figures["observed"], "points", GREY),
        Series("Fitted", numbers, figures["reliabilities"]),
    ]
    return Chart("Reliability by configuration", Axis("Configuration"), Axis("Reliability"), series)


class OneShotForm(CalculatorForm):
    trials = fields.NumbersField(label="Trials of each configuration", widget=forms.TextInput, help_text="In order.")
    failures = fields.NumbersField(label="Failures of each", widget=forms.TextInput)


GROWTH_ONE_SHOT = Calculator(
    name="growth-one-shot",
    title="Growth in one-shot trials",
    summary="Crow’s discrete model, for items that pass or fail.",
    help_page="methods/growth-management#one-shot-trials",
    serializer=OneShotSerializer,
    compute=compute_one_shot,
    form=OneShotForm,
    example={"trials": "14 19 15 20", "failures": "5 3 4 4"},
    present=lambda fit: [
        Statement(
            fit["summary"], details=[f"β is {fit['beta']:.4f} and λ {fit['lambda']:.4f}."], warnings=fit["warnings"]
        ),
        one_shot_chart(fit),
    ],
)
