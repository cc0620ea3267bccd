from typing import Any

import django_filters
from django.db.models import QuerySet

from apps.fracas.counting import Rules
from apps.fracas.models import RuleSet
from apps.fracas.models.scoring import STANDARD_RULES
from apps.programs.models import Test
from apps.programs.records.filters import ItemFilter, NamedFilter

LENGTHS = [("year", "Years"), ("quarter", "Quarters")]
EVERY = "*"


class ScopeFilterSet(django_filters.FilterSet):
    test = NamedFilter(Test, "test")
    item = ItemFilter()
    rules = django_filters.ChoiceFilter(label="Scoring rules", empty_label="Each test’s own", method="skip")

    more_rules: tuple[tuple[str, str], ...] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.rule_sets = {STANDARD_RULES: None} | {each.name: each for each in self.request.access.live(RuleSet)}
        self.filters["rules"].extra["choices"] = [*((name, name) for name in self.rule_sets), *self.more_rules]

    def skip(self, queryset: QuerySet[Any], name: str, value: Any) -> QuerySet[Any]:
        """For a filter that chooses figures, not records."""
        return queryset


class OversightFilterSet(ScopeFilterSet):
    date_from = django_filters.DateFilter("date", "gte", label="From")
    date_to = django_filters.DateFilter("date", "lte", label="To")

    @property
    def chosen_rules(self) -> Rules:
        return self.rule_sets.get(self.form.cleaned_data["rules"], "own")

    @property
    def list_query(self) -> dict[str, str]:
        """The same filters, for the report list."""
        return {name: str(value) for name, value in self.form.cleaned_data.items() if value and name != "rules"}


class ObservedFilterSet(ScopeFilterSet):
    length = django_filters.ChoiceFilter(label="Period", choices=LENGTHS, empty_label="All time", method="skip")

    more_rules = ((EVERY, "All, side by side"),)

    def wants(self, row: dict[str, Any]) -> bool:
        length, rules = self.form.cleaned_data["length"] or "all", self.form.cleaned_data["rules"]
        return row["length"] == length and (rules in (EVERY, row["rules"]) if rules else row["own_rules"])
