"""Table conventions: a column shows a rounded figure and exports the exact one."""

from collections.abc import Callable, Iterator
from typing import Any

import django_tables2 as tables
from django.utils.text import Truncator

from apps.core import wording
from apps.core.display import display
from apps.core.status import Status


class Table(tables.Table):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, default="–", **options)

    def body(self) -> Iterator[tuple[str, list[tuple[str, Any]]]]:
        """Each row's attributes and cells. A column's attributes are worked out once, not for each of its cells."""
        columns = {column.name: column.attrs["td"].as_html() for column in self.columns}
        for row in self.paginated_rows:
            yield row.attrs.as_html(), [(attrs, row.get_cell(name)) for name, attrs in columns.items()]


class NumberColumn(tables.Column):
    def __init__(self, *args: Any, show: Callable[[Any], str] = wording.amount, **options: Any) -> None:
        super().__init__(*args, attrs={"cell": {"class": "text-end"}}, **options)
        self.show = show

    def render(self, value: float) -> str:
        return self.show(value)

    def value(self, value: float) -> float:
        return value


class UnbrokenColumn(tables.Column):
    """For dates and identifiers, which a browser would break at their hyphens."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, attrs={"td": {"class": "text-nowrap"}}, **options)


class ProseColumn(tables.Column):
    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, attrs={"td": {"class": "long-text"}}, **options)

    def render(self, value: str) -> str:
        return Truncator(value).chars(90)

    def value(self, value: str) -> str:
        return value


class StatusColumn(tables.Column):
    def __init__(self, *args: Any, status: Callable[[Any], Status | None], **options: Any) -> None:
        super().__init__(*args, empty_values=(), **options)
        self.status = status

    def render(self, record: Any) -> str:
        return display(self.status(record))

    def value(self, record: Any) -> str:
        return str(self.status(record) or "")
