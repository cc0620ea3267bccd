from typing import Any

from django import forms

from apps.fracas.models import RuleSet, Score
from apps.fracas.models.scoring import NONRELEVANT_REASONS, RELEVANT_REASONS
from apps.programs.records.forms import RecordForm


class RuleSetForm(RecordForm):
    class Meta:
        model = RuleSet
        fields = ["name", "supplier_only", "description"]


class ScoreForm(forms.Form):
    reason = forms.ChoiceField(
        choices=RELEVANT_REASONS | NONRELEVANT_REASONS,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose a reason."},
    )
    chargeable_to = forms.ChoiceField(
        choices=[("", "As usual for the reason"), *Score.Party.choices], widget=forms.RadioSelect, required=False
    )
    note = forms.CharField(required=False, max_length=2000)

    def groups(self) -> list[tuple[str, list[tuple[str, Any]]]]:
        """Each group's options, with their keys: one row of the keyboard to a group."""
        reasons, split = self["reason"].subwidgets, len(RELEVANT_REASONS)
        return [
            ("Relevant", list(zip("12345678", reasons[:split], strict=True))),
            ("Nonrelevant", list(zip("qwertyuio", reasons[split:], strict=True))),
            ("Chargeable to", list(zip("asdfgh", self["chargeable_to"].subwidgets, strict=True))),
        ]
