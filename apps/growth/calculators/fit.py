from itertools import pairwise
from typing import Any

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.calculators import Calculator, CalculatorForm
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.forms import confidence_field
from apps.core.problems import Refused
from apps.core.wording import amount
from apps.growth import fitting
from apps.growth.blocks import growth_blocks
from apps.growth.observations import FailureTimes, Fleet, Observations, Periods
from apps.growth.verdict import conclude
from relmath.growth import System


class SystemSerializer(StrictFields):
    times = serializers.ListField(child=fields.hours())
    end = fields.hours(positive=True)


class GrowthSerializer(StrictFields):
    times = serializers.ListField(child=fields.hours(), required=False, help_text="Cumulative hours of each failure.")
    end = fields.hours(required=False, allow_null=True, help_text="Left out, the test ends at the last failure.")
    ends = serializers.ListField(child=fields.hours(positive=True), required=False, allow_empty=False)
    counts = serializers.ListField(child=serializers.IntegerField(min_value=0, max_value=10**7), required=False)
    systems = SystemSerializer(many=True, required=False, allow_empty=False)
    confidence = fields.confidence()
    required_mtbf = fields.hours(positive=True, required=False)
    duane_from_hours = fields.hours(default=0, help_text="Leaves the early hook out of the Duane regression.")
    duane_weighted = serializers.BooleanField(default=False)

    def validate(self, attrs: Json) -> Json:
        if sum(name in attrs for name in ("times", "ends", "systems")) != 1:
            raise serializers.ValidationError("Give one of: failure times; period ends with counts; or systems.")
        if len(attrs.get("ends", [])) != len(attrs.get("counts", [])):
            raise serializers.ValidationError({"counts": "Give one count for each period end."})
        if any(later <= earlier for earlier, later in pairwise(attrs.get("ends", []))):
            raise serializers.ValidationError({"ends": "Period ends are running totals, so each must exceed the last."})
        if attrs.get("end") is not None and "times" not in attrs:
            raise serializers.ValidationError({"end": "This goes only with failure times."})
        return attrs


def _times(times: list[float], end: float | None, field: str) -> list[float]:
    if end is not None and max(times, default=0) > end:
        raise Refused(f"The failure at {amount(max(times))} h is past the end at {amount(end)} h.", field)
    return sorted(filter(None, times))


def _observations(request: Json) -> Observations:
    if "ends" in request:
        return Periods(request["ends"], request["counts"])
    if "systems" in request:
        return Fleet(
            [System(_times(each["times"], each["end"], "systems"), each["end"]) for each in request["systems"]]
        )
    end = request.get("end")
    times = _times(request["times"], end, "end")
    return FailureTimes(times, max(times, default=0.0) if end is None else end, failure_terminated=end is None)


def compute_growth(request: Json) -> Json:
    observed = _observations(request)
    found = fitting.fit_growth(
        observed, request["confidence"], from_hours=request["duane_from_hours"], weighted=request["duane_weighted"]
    )
    at_zero = sum(each.get("times", []).count(0) for each in request.get("systems", [request]))
    fitting.leave_out(found.figures, at_zero, fitting.AT_HOUR_ZERO)
    answer = conclude(found.figures, request.get("required_mtbf")) | found.series
    if isinstance(observed, Fleet):
        answer |= {"by_age": True} | fitting.mcf_series(observed.systems, request["confidence"])
    return answer


class GrowthForm(CalculatorForm):
    times = fields.NumbersField(
        label="Failure times (h)", required=False, help_text="Cumulative test hours of each failure."
    )
    end = forms.FloatField(label="End of test (h)", required=False, help_text="Empty if it ended at the last failure.")
    required_mtbf = forms.FloatField(label="Required MTBF (h)", required=False)
    confidence = confidence_field()
    ends = fields.NumbersField(
        label="Or: period ends (h)", required=False, widget=forms.TextInput, help_text="Running totals."
    )
    counts = fields.NumbersField(label="With: failures in each period", required=False, widget=forms.TextInput)
    systems = forms.CharField(
        label="Or: several systems",
        required=False,
        widget=forms.Textarea,
        help_text="A line for each: its failure times, and last the hours at which its observation ends.",
    )
    duane_from_hours = forms.FloatField(
        label="Duane line from (h)", required=False, help_text="Leaves out the early hook."
    )
    duane_weighted = forms.BooleanField(label="Weight Duane points by the failures so far", required=False)

    def clean_systems(self) -> list[dict[str, Any]]:
        lines = filter(None, map(fields.parse_numbers, self.cleaned_data["systems"].splitlines()))
        return [{"times": numbers[:-1], "end": numbers[-1]} for numbers in lines]

    def as_request(self) -> Json:
        request = super().as_request()
        return {"times": []} | request if "end" in request else request  # a test with no failures


GROWTH = Calculator(
    name="growth",
    title="Reliability growth",
    summary="Fit Duane and Crow-AMSAA to failure times, counts by period, or several systems.",
    help_page="methods/growth",
    serializer=GrowthSerializer,
    compute=compute_growth,
    form=GrowthForm,
    example={
        "times": "6 21 48 95 130 240 385 520 790 1130 1610",
        "end": 2000,
        "required_mtbf": 400,
        "confidence": 90,
    },
    present=growth_blocks,
)
