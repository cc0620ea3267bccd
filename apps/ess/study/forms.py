from typing import Any

from django import forms
from rest_framework import serializers

from apps.analyses import fields
from apps.core.api import StrictFields
from apps.core.forms import PercentField
from apps.core.rows import RowsField
from apps.ess.classes import RemovalClass
from apps.ess.models import Study
from apps.ess.study.blocks import PROPOSED
from apps.ess.study.evidence import TERMS
from apps.ess.study.ranking import JUDGEMENT
from apps.programs.names import Names
from apps.programs.records.forms import RecordForm
from apps.programs.records.serializers import RECORD_FIELDS, NameField, RecordSerializer

# Each step's title and the terms that it asks for.
STEPS = {
    "data": ("Data", ("name", "date_from", "date_to", "code_rules")),
    "rank": ("Rank", ("candidate", "age_years", "overhauled", "judgement")),
    "serials": ("Bad actors", ("basis",)),
    "screen": ("Screen", ("low_c", "high_c", "dwell_minutes", "screen_hours", "survey", "proposed")),
    "economics": ("Economics", TERMS[TERMS.index("service_life") :]),
    "act": ("Act and check", ()),
}
FIELDS = [name for _, names in STEPS.values() for name in names]


class StudyForm(RecordForm):
    code_rules = RowsField(
        {
            "type_maintenance": forms.CharField(label="Type maintenance", required=False),
            "action_taken": forms.CharField(label="Action taken", required=False),
            "how_malfunction": forms.CharField(label="How malfunction", required=False),
            "removal_class": forms.ChoiceField(label="Is of class", choices=[("", ""), *RemovalClass.choices]),
        },
        help_text="For removals with no class of their own. The first rule that matches decides. "
        "Use commas for several codes, and * for any ending.",
    )
    judgement = forms.MultipleChoiceField(
        label="Confirmed for the candidate", choices=JUDGEMENT, widget=forms.CheckboxSelectMultiple, required=False
    )
    survey = RowsField(
        {
            name: forms.FloatField(label=label, min_value=0.1, max_value=10_000)
            for name, label in (("from_hz", "From (Hz)"), ("to_hz", "To (Hz)"), ("q", "Amplification"))
        },
        label="Resonances from a 3 g sine survey",
        help_text="A band is notched where the amplification is over 10.",
    )
    proposed = RowsField(
        {
            "level": forms.ChoiceField(label="For", choices=[("", ""), ("LRU", "LRU"), ("SRU", "SRU")]),
            "parameter": forms.ChoiceField(label="Parameter", choices={"": "", **PROPOSED}),
            "value": forms.FloatField(label="Proposed"),
        },
        label="A contractor’s proposed screen, to compare",
    )
    defect_yield = PercentField(label="Defect yield (%)", min_value=1, max_value=100)

    class Meta:
        model = Study
        fields = FIELDS

    def __init__(self, *args: Any, step: str = "data", **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {name: self.fields[name] for name in (*STEPS[step][1], "version")}


class RuleSerializer(StrictFields):
    type_maintenance = serializers.CharField(default="", allow_blank=True)
    action_taken = serializers.CharField(default="", allow_blank=True)
    how_malfunction = serializers.CharField(default="", allow_blank=True)
    removal_class = serializers.ChoiceField(RemovalClass.choices)


class BandSerializer(StrictFields):
    from_hz = fields.Number(min_value=0.1, max_value=10_000)
    to_hz = fields.Number(min_value=0.1, max_value=10_000)
    q = fields.Number(min_value=0.1, max_value=10_000)


class ProposalSerializer(StrictFields):
    level = serializers.ChoiceField(["LRU", "SRU"])
    parameter = serializers.ChoiceField(list(PROPOSED))
    value = fields.Number()


class StudySerializer(RecordSerializer):
    candidate = NameField("candidate.name", optional=True)
    code_rules = serializers.ListField(child=RuleSerializer(), required=False, max_length=500)
    judgement = serializers.ListField(child=serializers.ChoiceField(list(JUDGEMENT)), required=False)
    survey = serializers.ListField(child=BandSerializer(), required=False, max_length=100)
    proposed = serializers.ListField(child=ProposalSerializer(), required=False)

    class Meta:
        model = Study
        fields = ["id", *FIELDS, "approved_at", "approved_result", *RECORD_FIELDS]
        read_only_fields = ["approved_at", "approved_result"]

    def resolve(self, values: dict[str, Any], record: Study, names: Names) -> None:
        if "candidate" in values:
            values["candidate"] = names.item(values["candidate"], "candidate") if values["candidate"] else None
