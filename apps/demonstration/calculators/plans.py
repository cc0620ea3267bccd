"""Choosing, designing and deciding a plan."""

from collections.abc import Callable

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.calculators import Calculator, CalculatorForm
from apps.analyses.fields import OPTIONAL
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.blocks import Block, Grid, Statement, figure, risk
from apps.core.forms import PercentField, confidence_field
from apps.core.problems import Refused
from apps.core.views import Link
from apps.core.wording import amount, chance, estimate, level
from apps.demonstration import blocks
from apps.demonstration.figures import (
    SECOND_HAND,
    decision_figures,
    handbook_plan,
    operating_characteristic,
    plan_figures,
)
from relmath.demonstration.design import design_fixed, design_sequential
from relmath.demonstration.plans import handbook_plans
from relmath.demonstration.risks import behaviour


def plan_choices() -> dict[str, dict[str, str]]:
    groups: dict[str, dict[str, str]] = {"Fixed length": {}, "Sequential (second-hand boundaries)": {}}
    for plan in handbook_plans().values():
        risks = " and ".join(map(level, plan.nominal_risks or ()))
        list(groups.values())[not plan.is_fixed][plan.name] = f"{plan.name}: risks {risks}, ratio {plan.ratio:g}"
    return groups


class DecisionSerializer(StrictFields):
    plan = serializers.CharField(help_text="A MIL-HDBK-781 plan, such as IIID.")
    lower_test_mtbf = fields.hours(positive=True)
    times = serializers.ListField(child=fields.hours(), default=list)
    hours = fields.hours()
    confidence = fields.confidence()


def compute_decision(request: Json) -> Json:
    if (last := max(request["times"], default=0)) > request["hours"]:
        raise Refused(f"The failure at {amount(last)} h is past the {amount(request['hours'])} h run.", "hours")
    return decision_figures(handbook_plan(request.pop("plan")), **request)


class DecisionForm(CalculatorForm):
    plan = forms.ChoiceField(choices=plan_choices)
    lower_test_mtbf = forms.FloatField(label=f"{blocks.LOWER}, h")
    hours = forms.FloatField(label="Combined hours run")
    confidence = confidence_field()
    times = fields.NumbersField(label="Failure times (h)", required=False, help_text="On the combined hours.")


DECISION = Calculator(
    name="demonstration",
    title="Demonstration decision",
    summary="Accept, reject or continue under a MIL-HDBK-781 plan.",
    help_page="demonstrations",
    serializer=DecisionSerializer,
    compute=compute_decision,
    form=DecisionForm,
    example={"plan": "IIID", "lower_test_mtbf": 100, "times": "85 310 560", "hours": 644, "confidence": 80},
    present=blocks.decision_blocks,
)


class DesignSerializer(StrictFields):
    kind = serializers.ChoiceField(["fixed", "sequential"])
    producer_risk = fields.fraction(0.001, 0.5)
    consumer_risk = fields.fraction(0.001, 0.5)
    discrimination_ratio = fields.Number(min_value=1.01, max_value=100)
    lower_test_mtbf = fields.hours(
        positive=True, default=1, help_text="Scales the hours, but not `accept` and `reject`."
    )


def compute_design(request: Json) -> Json:
    design = design_fixed if request["kind"] == "fixed" else design_sequential
    plan = design(request["producer_risk"], request["consumer_risk"], request["discrimination_ratio"])
    summary = (
        f"The test runs at most {plan.longest:.2f} times the lower test MTBF, and is expected to take "
        f"{behaviour(plan, plan.ratio).expected_length:.2f} times it at the upper. "
        f"It rejects by failure {len(plan.accept) - 1}."
    )
    curve = operating_characteristic(plan, request["lower_test_mtbf"])
    return plan_figures(plan, request["lower_test_mtbf"]) | {"summary": summary, "characteristic": curve}


def plan_blocks(plan: Json) -> list[Block]:
    unit = "× θ1" if plan["lower_test_mtbf"] == 1 else "h"
    curve = blocks.characteristic_chart({plan["plan"]: plan["characteristic"]}, unit)
    return [blocks.plan_facts(plan, unit), blocks.staircase(plan, unit=unit), curve, blocks.boundary_grid(plan, unit)]


class DesignForm(CalculatorForm):
    kind = forms.ChoiceField(choices=[("fixed", "Fixed length"), ("sequential", "Sequential")])
    discrimination_ratio = forms.FloatField(help_text="Upper test MTBF over lower.")
    producer_risk = PercentField(
        label="Producer’s risk (%)", min_value=0.1, max_value=50, help_text="Of rejecting at the upper test MTBF."
    )
    consumer_risk = PercentField(
        label="Consumer’s risk (%)", min_value=0.1, max_value=50, help_text="Of accepting at the lower."
    )
    lower_test_mtbf = forms.FloatField(label=f"{blocks.LOWER}, h", required=False)


DESIGN = Calculator(
    name="demonstration-plan",
    title="Design a demonstration plan",
    summary="The shortest fixed plan, or a sequential one, whose true risks do not exceed those asked.",
    help_page="methods/demonstration#designed-plans",
    serializer=DesignSerializer,
    compute=compute_design,
    form=DesignForm,
    example={
        "kind": "sequential",
        "discrimination_ratio": 2,
        "producer_risk": 10,
        "consumer_risk": 10,
        "lower_test_mtbf": 500,
    },
    present=lambda plan: [Statement(plan["summary"]), *plan_blocks(plan)],
)


class ChoiceSerializer(StrictFields):
    lower_test_mtbf = fields.hours(positive=True, **OPTIONAL)
    upper_test_mtbf = fields.hours(positive=True, **OPTIONAL)
    true_mtbf = fields.hours(positive=True, help_text="For the chance of passing.", **OPTIONAL)
    articles = serializers.IntegerField(min_value=1, max_value=10**6, default=1)
    hours_per_week = fields.Number(min_value=0.1, max_value=168, default=84)
    weeks = fields.hours(positive=True, help_text="The time available.", **OPTIONAL)
    plotted_ratio = serializers.ChoiceField([1.5, 2, 3], default=2)

    def validate(self, attrs: Json) -> Json:
        if bool(attrs.get("lower_test_mtbf")) == bool(attrs.get("upper_test_mtbf")):
            raise serializers.ValidationError(
                "Give the lower test MTBF or the upper one, not both: each plan’s ratio sets the other."
            )
        return attrs


def compute_choice(request: Json) -> Json:
    rows, curves, true_mtbf = [], {}, request.get("true_mtbf")
    for plan in handbook_plans().values():
        lower = request.get("lower_test_mtbf") or request["upper_test_mtbf"] / plan.ratio
        row = {name: value for name, value in plan_figures(plan, lower).items() if name not in ("accept", "reject")}
        row["maximum_weeks"] = row["maximum_hours"] / (request["articles"] * request["hours_per_week"])
        row["fits_schedule"] = row["maximum_weeks"] <= request["weeks"] if request.get("weeks") else None
        row["chance_of_passing"] = behaviour(plan, true_mtbf / lower).chance_of_accepting if true_mtbf else None
        rows.append(row)
        if plan.ratio == request["plotted_ratio"]:
            curves[plan.name] = operating_characteristic(plan, lower)
    weeks = [row["maximum_weeks"] for row in rows]
    summary = (
        f"With {request['articles']} on test, the plans take at most "
        f"{estimate(min(weeks), 2)} to {estimate(max(weeks), 2)} weeks."
    )
    if request.get("weeks"):
        summary += (
            f" {sum(row['fits_schedule'] for row in rows)} of the {len(rows)} "
            f"are sure to finish in {amount(request['weeks'])} weeks."
        )
    return {
        "summary": summary,
        "plans": rows,
        "characteristics": curves,
        "true_mtbf": true_mtbf,
        "warnings": [SECOND_HAND],
    }


def choice_blocks(figures: Json, use: Callable[[Json], str] | None = None) -> list[Block]:
    headers = [
        "Plan",
        "Lower θ1 (h): reject",
        "Upper θ0 (h): accept",
        "Nominal risks",
        "True producer’s risk",
        "True consumer’s risk",
    ]
    headers += ["Least to accept (h)", "Expected at θ0 (h)", "Most (h)", "Most (weeks)"]
    headers += [f"Passes at {estimate(figures['true_mtbf'])} h"] if figures["true_mtbf"] else []

    def row(plan: Json) -> list[object]:
        return [
            Link(f"Use {plan['plan']}", use(plan)) if use else plan["plan"],
            *(figure(plan[name]) for name in ("lower_test_mtbf", "upper_test_mtbf")),
            ", ".join(map(level, plan["nominal_risks"])),
            *(risk(plan[name]) for name in ("producer_risk", "consumer_risk")),
            *(figure(plan[name]) for name in ("minimum_hours", "expected_hours", "maximum_hours")),
            figure(
                plan["maximum_weeks"],
                lambda weeks: f"{weeks:,.1f}",
                "(too long)" if plan["fits_schedule"] is False else "",
            ),
            *([figure(plan["chance_of_passing"], chance)] if figures["true_mtbf"] else []),
        ]

    def grid(title: str, kind: str, note: str = "") -> Grid:
        return Grid(title, headers, [row(plan) for plan in figures["plans"] if plan["kind"] == kind], note)

    return [
        Statement(figures["summary"]),
        grid("Fixed-length plans", "fixed"),
        grid("Sequential plans", "sequential", SECOND_HAND),
        blocks.characteristic_chart(figures["characteristics"]),
    ]


class ChoiceForm(CalculatorForm):
    upper_test_mtbf = forms.FloatField(
        label=f"{blocks.UPPER}, h", required=False, help_text="The design goal, and usually the specified MTBF."
    )
    lower_test_mtbf = forms.FloatField(
        label=f"Or: {blocks.LOWER}, h", required=False, help_text="The unacceptable MTBF."
    )
    true_mtbf = forms.FloatField(
        label="Chance of passing at (h)", required=False, help_text="Such as the predicted MTBF."
    )
    articles = forms.IntegerField(label="Units on test", initial=2)
    hours_per_week = forms.FloatField(label="Hours a week on each", initial=84)
    weeks = forms.FloatField(label="Weeks available", required=False)
    plotted_ratio = forms.ChoiceField(
        label="Plot the plans of ratio", choices=[(each, each) for each in ("1.5", "2", "3")], initial="2"
    )


CHOICE = Calculator(
    name="demonstration-choice",
    title="Compare demonstration plans",
    summary="All 20 MIL-HDBK-781 plans side by side, with their true risks.",
    help_page="demonstrations#choosing-a-plan",
    serializer=ChoiceSerializer,
    compute=compute_choice,
    form=ChoiceForm,
    example={
        "upper_test_mtbf": 750,
        "true_mtbf": 900,
        "articles": 4,
        "hours_per_week": 84,
        "weeks": 26,
        "plotted_ratio": "2",
    },
    present=choice_blocks,
)
