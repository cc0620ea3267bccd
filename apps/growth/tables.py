import django_filters
import django_tables2 as tables

from apps.core.tables import NumberColumn, StatusColumn, Table
from apps.core.wording import chance, estimate
from apps.programs.models import Test
from apps.programs.records.filters import ItemFilter, NamedFilter


class GrowthTable(Table):
    """For `GrowthRow`s."""

    item = tables.Column("Item", linkify=lambda record: record.url, order_by="item__name")
    test = tables.Column("Test", linkify=lambda record: record.test and record.url, order_by="test__name")
    hours = NumberColumn("Hours", accessor="figures__hours", show=lambda hours: f"{hours:,.0f}")
    failures = NumberColumn(
        "Failures", accessor="figures__failures", linkify=lambda record: record.test and record.failures_url
    )
    current = NumberColumn("Current MTBF (h)", accessor="figures__current_mtbf", show=estimate)
    lower = NumberColumn("Lower bound", accessor="figures__lower", show=estimate)
    upper = NumberColumn("Upper bound", accessor="figures__upper", show=estimate)
    required = NumberColumn("Required (h)", accessor="item__required_mtbf")
    trend = tables.Column("Trend")
    chance = NumberColumn("Chance of goal", accessor="figures__chance_of_goal", show=chance)
    status = StatusColumn("Status", status=lambda row: row.status, order_by="status__rank")


class GrowthFilterSet(django_filters.FilterSet):
    test = NamedFilter(Test, "test")
    item = ItemFilter()
