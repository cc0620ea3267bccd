import numpy as np
from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.calculators import Calculator, CalculatorForm
from apps.analyses.fields import OPTIONAL
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.blocks import Block, Grid, Statement, figure
from apps.core.forms import PercentField
from apps.core.problems import Problem, refuse_any
from apps.core.rows import RowsField
from apps.core.wording import amount, estimate
from apps.prediction.analysis import PROVENANCE
from apps.prediction.blocks import RATE, reliability
from apps.prediction.forms import type_field
from apps.prediction.lines import Spec, type_label
from apps.prediction.models import ENVIRONMENT_CHOICES
from relmath.errors import MethodError
from relmath.prediction.conversions import conversion_factor, temperature_factor, translate
from relmath.prediction.redundancy import Group, unlike_pair_rate


def statement(found: Json) -> list[Block]:
    return [Statement(found["summary"], warnings=found.get("warnings", []))]


class CountedPartSerializer(StrictFields):
    part_type = serializers.CharField()
    quantity = serializers.IntegerField(min_value=1, max_value=10**9, default=1)
    quality = serializers.CharField(default="", allow_blank=True, allow_null=True)
    years = fields.hours(help_text="In production, for a microcircuit’s learning factor.", **OPTIONAL)


class PartsCountSerializer(StrictFields):
    environment = serializers.ChoiceField(list(ENVIRONMENT_CHOICES))
    parts = CountedPartSerializer(many=True, allow_empty=False)


def compute_parts_count(request: Json) -> Json:
    rows, problems = [], []
    for number, part in enumerate(request["parts"], start=1):
        spec = Spec.of(
            "count",
            part["part_type"],
            part["quality"] or "",
            {} if part.get("years") is None else {"years": part["years"]},
            None,
            "",
        )
        try:
            sheet = spec.worksheet(request["environment"])
        except MethodError as reason:
            problems.append(Problem(f"Entry {number} ({part['part_type']}): {reason}", "parts"))
        else:
            rows.append(
                {
                    **part,
                    "factors": sheet.factors,
                    "failure_rate": sheet.rate * part["quantity"],
                    "provenance": spec.provenance,
                }
            )
    refuse_any(problems)
    rate = sum(row["failure_rate"] for row in rows)
    summary = f"The failure rate is {estimate(rate)} per 10⁶ h, which is an MTBF of {estimate(1e6 / rate)} h."
    return {"failure_rate": rate, "mtbf": 1e6 / rate, "parts": rows, "summary": summary, "warnings": [PROVENANCE]}


def parts_count_blocks(found: Json) -> list[Block]:
    rows = [
        [
            type_label(row["part_type"]),
            figure(row["quantity"], amount),
            ", ".join(f"{name} {value:.3g}" for name, value in row["factors"].items()),
            figure(row["failure_rate"]),
            row["provenance"],
        ]
        for row in sorted(found["parts"], key=lambda row: -row["failure_rate"])
    ]
    return [*statement(found), Grid("Contributors", ["Part", "Quantity", "Factors", RATE, "Source"], rows)]


class PartsCountForm(CalculatorForm):
    environment = forms.ChoiceField(choices=ENVIRONMENT_CHOICES)
    parts = RowsField(
        {
            "part_type": type_field("", label="Part type", required=True),
            "quantity": forms.IntegerField(label="Quantity"),
            "quality": forms.CharField(label="Quality", required=False),
            "years": forms.FloatField(label="Years in production", required=False),
        },
        help_text="Quality levels are such as B, JANTX, R, mil_spec or commercial.",
    )


PARTS_COUNT = Calculator(
    name="parts-count",
    title="Parts count prediction",
    summary="MIL-HDBK-217F generic rates, in any of its 14 environments.",
    help_page="methods/prediction",
    serializer=PartsCountSerializer,
    compute=compute_parts_count,
    form=PartsCountForm,
    example={
        "environment": "AUF",
        "parts": [
            {"part_type": "resistor_rlr", "quantity": 100, "quality": "R"},
            {"part_type": "capacitor_ck", "quantity": 20, "quality": "M"},
        ],
    },
    present=parts_count_blocks,
)


class RedundancySerializer(StrictFields):
    unit_mtbf = fields.hours(positive=True)
    fitted = serializers.IntegerField(min_value=1, max_value=10**6, default=2)
    needed = serializers.IntegerField(min_value=1, default=1)
    standby = serializers.BooleanField(default=False)
    switch_reliability = fields.fraction(default=1)
    repair_hours = fields.hours(positive=True, **OPTIONAL)
    mission_hours = fields.hours(positive=True, **OPTIONAL)
    other_unit_mtbf = fields.hours(
        positive=True, help_text="For two unlike active units, of which one is needed.", **OPTIONAL
    )

    def validate(self, attrs: Json) -> Json:
        if attrs.get("other_unit_mtbf") and (attrs["fitted"], attrs["needed"], attrs["standby"]) != (2, 1, False):
            raise serializers.ValidationError(
                {"other_unit_mtbf": "Unlike units work only as an active pair, with one needed."}
            )
        return attrs


def compute_redundancy(request: Json) -> Json:
    rate, repair, mission = 1 / request["unit_mtbf"], request.get("repair_hours"), request.get("mission_hours")
    if other := request.get("other_unit_mtbf"):
        effective, rough = unlike_pair_rate(rate, 1 / other, repair), None
        surviving = mission and (
            np.exp(-effective * mission) if repair else 1 - np.expm1(-rate * mission) * np.expm1(-mission / other)
        )
    else:
        group = Group(request["fitted"], request["needed"], request["standby"], repair, request["switch_reliability"])
        effective, rough = 1 / group.mean_time_to_failure(rate), group.toolkit_rate(rate)
        surviving = mission and group.reliability(rate, np.array([float(mission)]))[0]
    summary = f"The mean time to the first failure of the group is {estimate(1 / effective)} h."
    summary += f" Its reliability over {amount(mission)} h is {reliability(surviving or 0)}." if mission else ""
    return {
        "mtbcf": 1 / effective,
        "rate_per_hour": effective,
        "toolkit_rate_per_hour": rough,
        "mission_reliability": mission and float(surviving or 0),
        "summary": summary,
    }


class RedundancyForm(CalculatorForm):
    unit_mtbf = forms.FloatField(label="MTBF of one unit (h)")
    other_unit_mtbf = forms.FloatField(label="MTBF of the other, in an unlike pair (h)", required=False)
    fitted = forms.IntegerField(label="Units fitted", initial=2)
    needed = forms.IntegerField(label="Units needed", initial=1)
    repair_hours = forms.FloatField(label="Repair time (h)", required=False, help_text="Empty for no repair.")
    mission_hours = forms.FloatField(label="Mission length (h)", required=False)
    switch_reliability = PercentField(label="Switch-over succeeds (%)", min_value=0, max_value=100, initial=1.0)
    standby = forms.BooleanField(label="The spares stand by, unpowered", required=False)


REDUNDANCY = Calculator(
    name="redundancy",
    title="Redundancy",
    summary="MTBCF and mission reliability of k-of-n and standby groups, with or without repair.",
    help_page="methods/prediction#redundancy",
    serializer=RedundancySerializer,
    compute=compute_redundancy,
    form=RedundancyForm,
    example={
        "unit_mtbf": 5000,
        "fitted": 4,
        "needed": 3,
        "standby": True,
        "switch_reliability": 95,
        "mission_hours": 500,
    },
    present=statement,
)

PLACES = {code: ENVIRONMENT_CHOICES[code] for code in ("SF", "GB", "GF", "GM", "AIC", "AUF")}
GRADES = {
    grade: grade.replace("_", " ").capitalize()
    for grade in ("space", "typical_military", "vendor_equivalent", "commercial")
}


class ConversionSerializer(StrictFields):
    mtbf = fields.hours(positive=True)
    from_environment = serializers.ChoiceField(list(PLACES), required=False)
    to_environment = serializers.ChoiceField(list(PLACES), required=False)
    from_quality = serializers.ChoiceField(list(GRADES), required=False)
    to_quality = serializers.ChoiceField(list(GRADES), required=False)
    warmer_by = fields.Number(min_value=-100, max_value=100, default=0, help_text="°C; negative for cooler.")

    def validate(self, attrs: Json) -> Json:
        for kind in ("environment", "quality"):
            if (f"from_{kind}" in attrs) != (f"to_{kind}" in attrs):
                raise serializers.ValidationError(f"Give both the old and the new {kind}, or neither.")
        return attrs


def compute_conversion(request: Json) -> Json:
    kinds = [kind for kind in ("environment", "quality") if f"to_{kind}" in request]
    factors = {kind: conversion_factor(kind, request[f"from_{kind}"], request[f"to_{kind}"]) for kind in kinds}
    factors["temperature"] = temperature_factor(request["warmer_by"])
    mtbf = request["mtbf"] * float(np.prod(list(factors.values())))
    applied = ", ".join(f"{kind} × {factor:.3g}" for kind, factor in factors.items())
    return {
        "mtbf": mtbf,
        "factors": factors,
        "summary": f"The series MTBF becomes about {estimate(mtbf)} h ({applied}).",
    }


def optional_choice(choices: dict[str, str]) -> forms.ChoiceField:
    return forms.ChoiceField(choices={"": "No change", **choices}, required=False)


class ConversionForm(CalculatorForm):
    mtbf = forms.FloatField(label="Series MTBF (h)")
    warmer_by = forms.FloatField(label="Parts warmer by (°C)", required=False, help_text="Negative for cooler.")
    from_environment, to_environment = optional_choice(PLACES), optional_choice(PLACES)
    from_quality, to_quality = optional_choice(GRADES), optional_choice(GRADES)


CONVERSION = Calculator(
    name="mtbf-conversion",
    title="Convert an MTBF",
    summary="To another environment, part quality or temperature, by the RADC Toolkit’s rules of thumb.",
    help_page="methods/prediction#conversions",
    serializer=ConversionSerializer,
    compute=compute_conversion,
    form=ConversionForm,
    example={"mtbf": 100, "from_environment": "GM", "to_environment": "GB", "warmer_by": -12},
    present=statement,
)

MEASURES = {
    "MTBF": "Contract MTBF",
    "MTBM_TOTAL": "MTBM, all events",
    "MTBM_INHERENT": "MTBM, inherent",
    "MTBM_NO_DEFECT": "MTBM, no defect",
    "MMH_PH_TOTAL": "Man-hours per possessed hour, all (GF)",
    "MMH_PH_INHERENT": "Man-hours per possessed hour, inherent (GF)",
    "MMH_FH_TOTAL": "Man-hours per flight hour, all",
    "MMH_FH_INHERENT": "Man-hours per flight hour, inherent",
    "MMH_TO_REPAIR": "Man-hours per repair",
}
FIELD_PLACES = {code: ENVIRONMENT_CHOICES[code] for code in ("GF", "AIC", "AUF")}


class TranslationSerializer(StrictFields):
    environment = serializers.ChoiceField(list(FIELD_PLACES))
    value = fields.hours(positive=True)
    given = serializers.ChoiceField(list(MEASURES), default="MTBF")
    wanted = serializers.ChoiceField(list(MEASURES), default="MTBF")
    possessed_to_operating = fields.Number(min_value=1, max_value=10**4, default=1)


def compute_translation(request: Json) -> Json:
    found = translate(**request)
    doubts = {
        False: "The value is outside the range to which the equation was fitted.",
        None: "The range to which the equation was fitted is not fully known.",
    }
    summary = (
        f"{MEASURES[request['wanted']]}: about {estimate(found.value)}, "
        f"from {found.coefficient:g} × input^{found.exponent:g}."
    )
    return {
        "value": found.value,
        "summary": summary,
        "warnings": [doubts[found.in_range]] if not found.in_range else [],
    }


class TranslationForm(CalculatorForm):
    value = forms.FloatField()
    given = forms.ChoiceField(label="Which is", choices=MEASURES)
    wanted = forms.ChoiceField(label="Translate to", choices=MEASURES, initial="MTBM_TOTAL")
    environment = forms.ChoiceField(choices=FIELD_PLACES)
    possessed_to_operating = forms.FloatField(
        label="Possessed hours per operating hour", required=False, help_text="For ground equipment."
    )


TRANSLATION = Calculator(
    name="field-translation",
    title="Contract MTBF and field MTBM",
    summary="Translate between the two, by the RADC Toolkit’s equations.",
    help_page="methods/prediction#conversions",
    serializer=TranslationSerializer,
    compute=compute_translation,
    form=TranslationForm,
    example={"value": 1000, "given": "MTBF", "wanted": "MTBM_TOTAL", "environment": "AUF"},
    present=statement,
)
