import django_filters

from apps.core.filters import SearchFilter
from apps.programs.models import Item, Test, Unit
from apps.programs.records.filters import (
    ChoiceFilter,
    DatedFilterSet,
    ItemFilter,
    NamedFilter,
    RecordFilterSet,
)


class ItemFilterSet(RecordFilterSet):
    q = SearchFilter("name", "part_number", "wuc", "supplier__name")
    under = ItemFilter("pk", label="Under")
    level = ChoiceFilter("Level", Item.Level.choices)


class UnitFilterSet(RecordFilterSet):
    q = SearchFilter(*Unit.searched)
    item = ItemFilter()


class TestFilterSet(RecordFilterSet):
    q = SearchFilter("name", "description")
    kind = ChoiceFilter("Kind", Test.Kind.choices)


class ArticleFilterSet(RecordFilterSet):
    test = NamedFilter(Test, "test")
    item = ItemFilter("unit__item")
    serial = django_filters.CharFilter("unit__serial", "iexact", label="Serial")


class HoursFilterSet(DatedFilterSet):
    test = NamedFilter(Test, "article__test")
    item = ItemFilter("article__unit__item")
    serial = django_filters.CharFilter("article__unit__serial", "iexact", label="Serial")
