from dataclasses import asdict

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.calculators import Calculator, CalculatorForm
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.rows import RowsField
from apps.core.wording import amount, listing
from apps.growth.models import TERMS, GrowthPlan
from apps.growth.plans.blocks import plan_blocks, shares_grid
from apps.growth.plans.inputs import TermsSerializer, milestones_field, phases_field
from apps.growth.plans.planner import work_out
from relmath.growth.planning import share_hours


class PlannerForm(CalculatorForm):
    """A plan's terms, with nothing to save."""

    phases = phases_field()
    milestones = milestones_field()

    def __init__(self, *args: object, **kwargs: object) -> None:
        super().__init__(*args, **kwargs)  # type: ignore[arg-type]
        self.fields = {**forms.fields_for_model(GrowthPlan, TERMS), **self.fields}
        for field in self.fields.values():
            field.required = False


GROWTH_PLAN = Calculator(
    name="growth-plan",
    title="Growth planner",
    summary="Test hours, failures and calendar time to grow to a goal. Leave any one term empty to solve for it.",
    help_page="growth-plans",
    serializer=TermsSerializer,
    compute=work_out,
    form=PlannerForm,
    example={"predicted_mtbf": 100, "goal_mtbf": 80, "start_mtbf": 10, "start_hours": 100, "alpha": 0.4, "articles": 2},
    present=plan_blocks,
    live=True,
)


class SubsystemSerializer(StrictFields):
    name = serializers.CharField(max_length=200)
    required_mtbf = fields.hours(positive=True)


class SharesSerializer(StrictFields):
    hours = fields.hours(positive=True)
    subsystems = SubsystemSerializer(many=True, allow_empty=False)
    fewest_multiples = fields.hours(positive=True, default=5)

    def validate_subsystems(self, subsystems: list[Json]) -> list[Json]:
        if len({each["name"] for each in subsystems}) < len(subsystems):
            raise serializers.ValidationError("Give each subsystem a name of its own.")
        return subsystems


def compute_shares(request: Json) -> Json:
    required = {each["name"]: each["required_mtbf"] for each in request["subsystems"]}
    shares = share_hours(request["hours"], required, request["fewest_multiples"])
    kept = [name for name, share in shares.items() if share.hours]
    summary = f"No subsystem can get {amount(request['fewest_multiples'])} times its required MTBF from these hours."
    if kept:
        summary = (
            f"Tested apart, {listing(kept)} should get {amount(round(shares[kept[0]].hours))} h"
            + (" each" if len(kept) > 1 else "")
            + "."
        )
    rows = [
        {"name": name, "required_mtbf": required[name], "multiple": share.hours / required[name], **asdict(share)}
        for name, share in shares.items()
    ]
    return {"summary": summary, "subsystems": rows}


class SharesForm(CalculatorForm):
    hours = forms.FloatField(label="Test hours in all")
    fewest_multiples = forms.FloatField(label="Fewest MTBFs worth testing", initial=5)
    subsystems = RowsField(
        {"name": forms.CharField(label="Subsystem"), "required_mtbf": forms.FloatField(label="Required MTBF (h)")}
    )


GROWTH_SHARES = Calculator(
    name="growth-shares",
    title="Growth test hours by subsystem",
    summary="Share test hours among the subsystems that they can do some good.",
    help_page="growth-plans#sharing-hours",
    serializer=SharesSerializer,
    compute=compute_shares,
    form=SharesForm,
    example={
        "hours": 5000,
        "fewest_multiples": 5,
        "subsystems": [
            {"name": name, "required_mtbf": mtbf} for name, mtbf in zip("ABCDE", (100, 50, 750, 300, 150), strict=True)
        ],
    },
    present=lambda shares: [shares_grid(shares)],
)
