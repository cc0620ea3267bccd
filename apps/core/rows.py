"""A form field that is a small table. Its value is a list of dicts."""

from itertools import zip_longest
from typing import Any

from django import forms


class RowsWidget(forms.Widget):
    template_name = "core/rows.html"

    def __init__(self, columns: dict[str, forms.Field]) -> None:
        super().__init__()
        self.columns = columns

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        def box(key: str, column: forms.Field, row: dict[str, Any], number: int) -> str:
            style = "form-select" if isinstance(column.widget, forms.Select) else "form-control"
            marks = {"class": style, "aria-label": f"{column.label}, row {number}"}
            return column.widget.render(f"{name}.{key}", column.prepare_value(row.get(key)), marks)

        rows: list[dict[str, Any]] = [*(value or []), {}]
        return {
            "labels": [column.label for column in self.columns.values()],
            "rows": [
                [box(key, column, row, number) for key, column in self.columns.items()]
                for number, row in enumerate(rows, start=1)
            ],
        }

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[dict[str, Any]]:
        if not hasattr(data, "getlist"):  # a plain dict holds the rows themselves
            return data.get(name, [])
        cells = zip_longest(*(data.getlist(f"{name}.{key}") for key in self.columns), fillvalue="")
        return [dict(zip(self.columns, row, strict=True)) for row in cells if any(map(str.strip, row))]

    def value_omitted_from_data(self, data: Any, files: Any, name: str) -> bool:
        return False

    def as_data(self, name: str, rows: list[dict[str, Any]]) -> dict[str, list[str]]:
        """What a browser would send for these rows."""
        return {
            f"{name}.{key}": ["" if row.get(key) is None else str(column.prepare_value(row[key])) for row in rows]
            for key, column in self.columns.items()
        }


class RowsField(forms.Field):
    def __init__(self, columns: dict[str, forms.Field], **options: Any) -> None:
        options.setdefault("required", False)
        super().__init__(widget=RowsWidget(columns), **options)
        self.columns = columns

    def to_python(self, value: Any) -> list[dict[str, Any]]:
        rows: list[dict[str, Any]] = []
        errors = []
        for number, row in enumerate(value or [], start=1):
            rows.append({})
            for key, column in self.columns.items():
                try:
                    rows[-1][key] = column.clean(row.get(key))
                except forms.ValidationError as error:
                    errors.append(f"Row {number}, {str(column.label).lower()}: {' '.join(error.messages)}")
        if errors:
            raise forms.ValidationError(errors)
        return rows
