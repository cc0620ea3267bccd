"""What an app registers so that its records can be imported."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from django.db import models
from django.utils.text import Truncator

from apps.accounts.access import Access, Right
from apps.core.display import field_label, field_value
from apps.core.problems import Problem, Refused
from apps.core.wording import amount
from apps.imports.models import Import
from apps.imports.reading import Field, Row

Effect = Literal["new", "changed", "unchanged"]
ROWS_SHOWN = 50


@dataclass
class Batch:
    """One run of one file: its rows going in, and their effects and problems coming out."""

    access: Access
    source: Import
    rows: Sequence[Row]
    create: bool
    match_zeros: bool = False
    questions: set[str] = field(default_factory=set)  # options of the layout that would settle a problem
    effects: dict[Any, Effect] = field(default_factory=dict)  # by the row's key
    replaced: dict[Any, str] = field(default_factory=dict)  # what the first changed rows overwrite, in words
    made: Counter[str] = field(default_factory=Counter)  # what `create` added, by noun
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)  # of what can be stored, but may be a slip
    problems: list[Problem] = field(default_factory=list)

    @contextmanager
    def collecting(self, line: int | None = None) -> Iterator[None]:
        """Note a refusal and go on, so that one pass lists every problem."""
        try:
            yield
        except Refused as refusal:
            self.problems += [
                replace(problem, line=line or problem.line or getattr(problem.record, "source_line", None))
                for problem in refusal.problems
            ]

    def tracked(self) -> Iterator[Row]:
        """The rows, with progress reported as they go by."""
        for done, row in enumerate(self.rows):
            if done % 20_000 == 0:
                self.source.report_progress(45 + 50 * done // len(self.rows))
            yield row

    def matchable(self, model: Any) -> "models.QuerySet[Any]":
        """Void records too, or a resubmitted file would bring them back; but not those of an undone import."""
        undone = Import.objects.filter(program=self.access.program).exclude(undone_at=None)
        return self.access.visible(model).exclude(voided_at__isnull=False, source__in=undone)

    def stage(self, record: models.Model, row: Row, values: dict[str, Any]) -> bool:
        """Put the row's values on a new or stored record, and say whether it needs saving."""
        if record.pk and all(getattr(record, name) == value for name, value in values.items()):
            self.effects[row.key] = "unchanged"
            return False
        self.effects[row.key] = "changed" if record.pk else "new"
        if record.pk and len(self.replaced) < ROWS_SHOWN:
            self.replaced[row.key] = "; ".join(_overwritten(record, values))
        for name, value in (values | {"source": self.source, "source_line": row.line}).items():
            setattr(record, name, value)
        return True


def _overwritten(record: models.Model, values: dict[str, Any]) -> Iterator[str]:
    for name, value in values.items():
        if getattr(record, name) != value:
            kept: Any = record._meta.get_field(name)
            old = field_value(kept, getattr(record, kept.name))
            shown = amount(old) if isinstance(old, float) else "blank" if old in (None, "") else str(old)
            yield f"{field_label(kept)} was {Truncator(shown).chars(60)}"


@dataclass(frozen=True)
class ImportKind:
    name: str
    label: str
    summary: str
    right: Right
    fields: list[Field]
    load: Callable[[Batch], None]  # saves through the same services as the pages
    list_route: str  # where the imported records can be seen
    needs_one_of: tuple[str, ...] = ()
    by_month: bool = False  # its date and hours may come as one column for each month
    times: tuple[str, ...] = ()  # fields that may come in another unit
    # Those that may come as gaps, and whose clock each is.
    running: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # Loading stops at a row's first fault. These look for its others, among the cells that could be read.
    rechecks: tuple[Callable[[Batch, Sequence[Row]], None], ...] = ()


KINDS: dict[str, ImportKind] = {}


def register_import(kind: ImportKind) -> None:
    KINDS[kind.name] = kind
