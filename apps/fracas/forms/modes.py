from typing import Any

from django.utils import timezone

from apps.core.forms import PercentField
from apps.fracas.models import CorrectiveAction, FailureMode, Incorporation
from apps.fracas.services.modes import OFFICE_FIELDS
from apps.programs.records.forms import RecordForm


class ModeForm(RecordForm):
    fixed = ("item",)

    class Meta:
        model = FailureMode
        fields = ["item", "name", "origin", "description"]


class ActionForm(RecordForm):
    effectiveness = PercentField(
        label="Effectiveness (%)",
        required=False,
        min_value=0,
        max_value=100,
        help_text="The share of the mode’s rate that it removes.",
    )
    fixed = ("mode",)

    class Meta:
        model = CorrectiveAction
        fields = ["mode", "change_number", "description", "due_on", "effectiveness", *OFFICE_FIELDS]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in OFFICE_FIELDS if self.access.is_contractor else ():
            del self.fields[name]
        if modes := self.fields.get("mode"):
            modes.queryset = modes.queryset.select_related("item")  # type: ignore[attr-defined]
            modes.label_from_instance = lambda mode: f"{mode.item}: {mode}"  # type: ignore[attr-defined]


class IncorporationForm(RecordForm):
    fixed = ("action",)

    class Meta:
        model = Incorporation
        fields = ["action", "date", "serials"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["date"] = self.initial.get("date") or timezone.localdate()
