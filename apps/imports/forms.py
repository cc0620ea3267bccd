from typing import Any

from django import forms

from apps.accounts.access import Access, Right
from apps.imports.kinds import KINDS, ImportKind
from apps.imports.layout import Layout
from apps.imports.reading import Sheet

DATE_ORDERS = [("", "Work it out"), ("mdy", "Month first (US)"), ("dmy", "Day first")]
DECIMAL_MARKS = [("", "Work it out"), (".", "Point, as in 1,234.5"), (",", "Comma, as in 1.234,5")]


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label="What the file holds", widget=forms.RadioSelect)
    file = forms.FileField(
        help_text="CSV or a spreadsheet. You check the columns and see a preview before anything is stored."
    )

    def __init__(self, *args: Any, access: Access, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"].choices = [  # type: ignore[attr-defined]
            (kind.name, f"{kind.label}: {kind.summary}") for kind in KINDS.values() if access.has(kind.right)
        ]


class MappingForm(forms.Form):
    """For each field, a column or one value for every row."""

    create = forms.BooleanField(required=False)
    date_order = forms.ChoiceField(label="Dates such as 01/02/2026", choices=DATE_ORDERS, required=False)
    decimal_mark = forms.ChoiceField(choices=DECIMAL_MARKS, required=False)

    def __init__(
        self, *args: Any, access: Access, kind: ImportKind, sheet: Sheet, layout: Layout, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.kind, self.layout = kind, layout
        self.initial = {name: getattr(layout, name) for name in self.base_fields}
        what = "tests, items, organizations and serials" if access.has(Right.MANAGE) else "serials"
        self.fields["create"].label = f"Create the {what} that the file names and the program lacks"
        choices = [("", "Not in the file")]
        choices += [(column, f"{column} ({', '.join(sheet.samples(column))[:40]})") for column in sheet.columns]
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
                widget=forms.TextInput({"aria-label": f"One value for {each.label}"}),
            )

    def rows(self) -> list[tuple[Any, forms.BoundField, forms.BoundField]]:
        return [(each, self[each.name], self[f"set_{each.name}"]) for each in self.kind.fields]

    def options(self) -> list[forms.BoundField]:
        return [self[name] for name in self.base_fields]

    def clean(self) -> None:
        for each in self.kind.fields:
            if self.cleaned_data.get(each.name) and self.cleaned_data.get(f"set_{each.name}"):
                self.add_error(each.name, "Give a column or a value, not both.")

    def as_layout(self) -> Layout:
        chosen = self.cleaned_data
        return Layout(
            columns={each.name: chosen[each.name] for each in self.kind.fields},
            constants={each.name: value for each in self.kind.fields if (value := chosen[f"set_{each.name}"])},
            sheet=self.layout.sheet,
            **{name: chosen[name] for name in self.base_fields},
        )
