from dataclasses import asdict
from typing import Any

from django import forms
from django.apps import apps
from django.utils.text import Truncator

from apps.accounts.access import Access, Right
from apps.imports.kinds import KINDS
from apps.imports.layout import UNITS, Layout
from apps.imports.models import Import
from apps.imports.reading import MAX_FILE_BYTES, MAX_ROWS

DATE_ORDERS = [("", "Work it out"), ("mdy", "Month first (US)"), ("dmy", "Day first")]
DECIMAL_MARKS = [("", "Work it out"), (".", "Point, as in 1,234.5"), (",", "Comma, as in 1.234,5")]

UNIT_CHOICES = [
    ("hours", "Hours"),
    ("minutes", "Minutes"),
    ("days", "Days of 24 h"),
    ("thousands", "Thousands of hours"),
    ("cycles", "Cycles"),
]


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label="What the file holds", widget=forms.RadioSelect)
    file = forms.FileField(
        required=False,
        help_text=f"CSV or a spreadsheet, up to {MAX_FILE_BYTES >> 20} MB and {MAX_ROWS:,} rows. "
        "You check the columns and see a preview before anything is stored.",
    )
    pasted = forms.CharField(
        label="Or paste cells, with their header row", widget=forms.Textarea({"rows": 4}), required=False, strip=False
    )

    def __init__(self, *args: Any, access: Access, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"].choices = [  # type: ignore[attr-defined]
            (kind.name, f"{kind.label}: {kind.summary}") for kind in KINDS.values() if access.has(kind.right)
        ]

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["pasted"].strip()):
            self.add_error("file", "Choose a file or paste cells, but not both.")


class MappingForm(forms.Form):
    """For each field, a column or one value for every row."""

    create = forms.BooleanField(required=False)
    match_zeros = forms.BooleanField(
        label="Match serials that have lost their leading zeros, such as 71 to 0071", required=False
    )
    gaps = forms.BooleanField(label="Times are gaps since the previous failure, not running totals", required=False)
    unit = forms.ChoiceField(label="Times are in", choices=UNIT_CHOICES, required=False)
    hours_per_unit = forms.FloatField(label="Hours in one cycle", min_value=1e-6, max_value=1e6, required=False)
    date_order = forms.ChoiceField(label="Dates such as 01/02/2026", choices=DATE_ORDERS, required=False)
    decimal_mark = forms.ChoiceField(choices=DECIMAL_MARKS, required=False)

    def __init__(self, *args: Any, access: Access, upload: Import, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.access = access
        self.kind, self.layout = kind, layout = KINDS[upload.kind], Layout(**upload.layout)
        unit = next((name for name, hours in UNITS.items() if hours == layout.hours_per_unit), "cycles")
        self.initial = asdict(layout) | {"unit": unit} | ({} if unit == "cycles" else {"hours_per_unit": None})
        for name, applies in (("unit", kind.times), ("hours_per_unit", kind.times), ("gaps", kind.running)):
            if not applies:
                del self.fields[name]
        what = "tests, items, organizations and serials" if access.has(Right.MANAGE) else "serials"
        self.fields["create"].label = f"Create the {what} that the file names and the program lacks"
        choices = [("", "Not in the file")]
        shown = zip(upload.heading["columns"], upload.heading["samples"], strict=True)
        choices += [
            (column, column + (f" ({Truncator('; '.join(samples)).chars(32)})" if samples else ""))
            for column, samples in shown
        ]
        for each in kind.fields:
            self.fields[each.name] = forms.ChoiceField(
                choices=choices,
                required=False,
                initial=layout.columns.get(each.name),
                widget=forms.Select({"aria-label": f"Column for {each.label}"}),
            )
            self.fields[f"set_{each.name}"] = forms.CharField(
                required=False,
                initial=layout.constants.get(each.name),
                widget=forms.TextInput({"aria-label": f"One value for {each.label}", "list": f"known-{each.name}"}),
            )

    def rows(self) -> list[tuple[Any, forms.BoundField, forms.BoundField, Any]]:
        """Each field, its two boxes, and the names that the program already has for it."""
        known = {
            name: self.access.live(apps.get_model("programs", name)).values_list("name", flat=True)
            for name in ("test", "item")
        }
        return [(each, self[each.name], self[f"set_{each.name}"], known.get(each.name)) for each in self.kind.fields]

    def options(self) -> list[forms.BoundField]:
        return [self[name] for name in self.base_fields if name in self.fields]

    def clean(self) -> None:
        for each in self.kind.fields:
            if self.cleaned_data.get(each.name) and self.cleaned_data.get(f"set_{each.name}"):
                self.add_error(each.name, "Give a column or a value, not both.")
        if (self.cleaned_data.get("unit") == "cycles") != bool(self.cleaned_data.get("hours_per_unit")):
            self.add_error("hours_per_unit", "Give this if the times are in cycles, and otherwise leave it empty.")

    def as_layout(self) -> Layout:
        chosen = self.cleaned_data
        return Layout(
            columns={each.name: chosen[each.name] for each in self.kind.fields},
            constants={each.name: value for each in self.kind.fields if (value := chosen[f"set_{each.name}"])},
            sheet=self.layout.sheet,
            hours_per_unit=chosen.get("hours_per_unit") or UNITS[chosen.get("unit") or "hours"],
            gaps=chosen.get("gaps", False),
            **{name: chosen[name] for name in ("create", "match_zeros", "date_order", "decimal_mark")},
        )
