import django_filters

from apps.core.filters import SearchFilter
from apps.programs.models import Test
from apps.programs.records.filters import DatedFilterSet, ItemFilter, NamedFilter, RecordFilterSet


class ReportFilterSet(DatedFilterSet):
    q = SearchFilter("report", "description", "mode__name")
    test = NamedFilter(Test, "test")
    item = ItemFilter()
    serial = django_filters.CharFilter("unit__serial", "iexact", label="Serial")


class ModeFilterSet(RecordFilterSet):
    q = SearchFilter("name")
    item = ItemFilter()
