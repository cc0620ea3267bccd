from collections import Counter
from typing import Any

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.calculators import Calculator, CalculatorForm
from apps.analyses.fields import OPTIONAL
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.blocks import Statement
from apps.core.forms import PercentField
from apps.core.wording import listing
from apps.ess.bad_actors import bad_actor_blocks, find_bad_actors
from apps.ess.models import Study
from apps.ess.payback import payback_blocks, with_sensitivity


class FleetUnitSerializer(StrictFields):
    serial = serializers.CharField()
    removals = serializers.IntegerField(min_value=0, max_value=10**6)
    hours = fields.hours(**OPTIONAL)


class BadActorsSerializer(StrictFields):
    units = FleetUnitSerializer(many=True)

    def validate_units(self, units: list[Json]) -> list[Json]:
        if twice := [serial for serial, number in Counter(unit["serial"] for unit in units).items() if number > 1]:
            raise serializers.ValidationError(f"Listed twice: {listing(twice)}.")
        return units


def compute_bad_actors(request: Json) -> Json:
    serials, removals, hours = (
        [unit.get(name) for unit in request["units"]] for name in ("serial", "removals", "hours")
    )
    found, _ = find_bad_actors(serials, removals, None if None in hours else hours)
    if None in hours and any(hours):
        found["warnings"].append("Some units have no hours, so the hours of the others were not used.")
    return found


class BadActorsForm(CalculatorForm):
    units = forms.CharField(
        widget=forms.Textarea({"rows": 8}),
        help_text="A line for each unit, those with no removal too: its serial, its removals and, if known, its hours.",
    )

    def clean_units(self) -> list[dict[str, Any]]:
        lines = [line.replace(", ", " ").split() for line in self.cleaned_data["units"].splitlines() if line.strip()]
        if odd := [words for words in lines if len(words) not in (2, 3)]:
            raise forms.ValidationError(
                f"“{' '.join(odd[0])}” needs two or three entries, with spaces or tabs between."
            )
        return [dict(zip(("serial", "removals", "hours"), words, strict=False)) for words in lines]


EXAMPLE = [
    (1, 410),
    (0, 150),
    (3, 1400),
    (9, 620),
    (1, 700),
    (2, 980),
    (0, 300),
    (4, 2100),
    (1, 520),
    (7, 380),
    (0, 460),
    (2, 1150),
]
BAD_ACTORS = Calculator(
    name="bad-actors",
    title="Bad actors",
    summary="Which serials are removed too often: by the classic rule, and allowing for hours and chance.",
    help_page="methods/ess",
    serializer=BadActorsSerializer,
    compute=compute_bad_actors,
    form=BadActorsForm,
    example={
        "units": "\n".join(f"S{number:02} {removals} {hours}" for number, (removals, hours) in enumerate(EXAMPLE, 1))
    },
    present=bad_actor_blocks,
)

STUDY_TERMS = [
    "service_life",
    "savings_factor",
    "cost_per_removal",
    "labour",
    "cost_per_repair",
    "setup_cost",
    "screen_hours",
    "units_per_month",
    "hours_per_month",
    "programs",
]


class RoiSerializer(StrictFields, serializers.ModelSerializer[Study]):
    unit_cost = fields.hours(**OPTIONAL)
    age = fields.hours(default=0)
    removals_per_year = fields.hours(**OPTIONAL)
    expected_defects = fields.hours(default=0)
    total_units = serializers.IntegerField(min_value=1, max_value=10**9, default=1)

    class Meta:
        model = Study
        fields = [
            "unit_cost",
            "age",
            "removals_per_year",
            "expected_defects",
            "total_units",
            "defect_yield",
            *STUDY_TERMS,
        ]


class RoiForm(CalculatorForm):
    unit_cost = forms.FloatField()
    age = forms.FloatField(label="Age (years)")
    removals_per_year = forms.FloatField(label="Its removals a year", required=False)
    expected_defects = forms.FloatField(label="Defects that the screen will find in it")
    total_units = forms.IntegerField(label="Units sharing the set-up cost", initial=1)
    defect_yield = PercentField(label="Defect yield (%)", initial=1.0, min_value=1, max_value=100)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, field in forms.fields_for_model(Study, STUDY_TERMS).items():
            field.required, self.fields[name] = False, field


ROI = Calculator(
    name="ess-roi",
    title="Return on a screen",
    summary="The cost, savings and annual ROI of screening one unit.",
    help_page="methods/ess#economics",
    serializer=RoiSerializer,
    compute=lambda request: with_sensitivity(
        {name: getattr(Study(), name) for name in (*STUDY_TERMS, "defect_yield")} | request
    ),
    form=RoiForm,
    example={
        "unit_cost": 174000,
        "age": 3,
        "removals_per_year": 4,
        "cost_per_removal": 9000,
        "expected_defects": 4,
        "labour": 6000,
        "setup_cost": 176000,
        "total_units": 216,
        "defect_yield": 100,
    },
    present=lambda found: [Statement(found["summary"]), *payback_blocks(found, "For one unit")],
)
