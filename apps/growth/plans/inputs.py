"""A plan's terms as the API and the forms take them."""

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.analyses.fields import OPTIONAL
from apps.analyses.kinds import Json
from apps.core.api import StrictFields
from apps.core.rows import RowsField


class PhaseSerializer(StrictFields):
    name = serializers.CharField(max_length=60, default="")
    end_hours = fields.hours(positive=True)
    alpha = fields.Number(min_value=0, max_value=0.99, **OPTIONAL)
    jump = fields.Number(
        min_value=0.1, max_value=10, help_text="What the delayed fixes multiply the MTBF by.", **OPTIONAL
    )


class MilestoneSerializer(StrictFields):
    name = serializers.CharField(max_length=60)
    hours = fields.hours(positive=True)
    goal = fields.hours(positive=True, help_text="By default, the planned MTBF there.", **OPTIONAL)
    threshold = fields.hours(positive=True, **OPTIONAL)

    def validate(self, attrs: Json) -> Json:
        if attrs.get("goal") and (attrs.get("threshold") or 0) > attrs["goal"]:
            raise serializers.ValidationError("The threshold cannot be above the goal.")
        return attrs


class TermsSerializer(StrictFields):
    """Leave out one of the goal, starting MTBF, starting hours, growth rate and test hours, and it is solved for."""

    goal_mtbf = fields.hours(positive=True, **OPTIONAL)
    start_mtbf = fields.hours(positive=True, help_text="Cumulative.", **OPTIONAL)
    start_hours = fields.hours(positive=True, **OPTIONAL)
    alpha = fields.Number(min_value=0, max_value=0.99, **OPTIONAL)
    test_hours = fields.hours(positive=True, **OPTIONAL)
    predicted_mtbf = fields.hours(positive=True, **OPTIONAL)
    articles = serializers.IntegerField(min_value=1, max_value=10**6, required=False)
    hours_per_year = fields.hours(positive=True, required=False)
    phases = serializers.ListField(child=PhaseSerializer(), required=False, max_length=20)
    milestones = serializers.ListField(child=MilestoneSerializer(), required=False, max_length=20)


def phases_field() -> RowsField:
    columns = {
        "name": forms.CharField(label="Phase"),
        "end_hours": forms.FloatField(label="Ends at (h)"),
        "alpha": forms.FloatField(label="Own rate", required=False),
        "jump": forms.FloatField(label="Then jumps ×", required=False),
    }
    return RowsField(columns, help_text="A jump of 1.2 means that delayed fixes raise the MTBF by 20%.")


def milestones_field() -> RowsField:
    columns = {
        "name": forms.CharField(label="Milestone"),
        "hours": forms.FloatField(label="At (h)"),
        "goal": forms.FloatField(label="Goal (h)", required=False),
        "threshold": forms.FloatField(label="Threshold (h)", required=False),
    }
    return RowsField(columns, help_text="An empty goal is the planned MTBF there. Missing a threshold is a breach.")
