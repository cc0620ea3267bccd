import django_tables2 as tables

from apps.analyses.kinds import Json
from apps.core.tables import NumberColumn, Table, UnbrokenColumn
from apps.core.wording import estimate, percent, tally


def uptime(fraction: float) -> str:
    """Rounding must not claim that it was never down."""
    return ">99.99%" if 0.9999 < fraction < 1 else percent(fraction, 2)


def notes(row: Json) -> str:
    left_out = [f"Left out: {tally(row['left_out'])}."] if row["left_out"] else []
    return " ".join(left_out + row["warnings"])


class ObservedTable(Table):
    test = tables.Column("Test")
    item = tables.Column("Item", empty_values=())
    period = UnbrokenColumn("Period")
    rules = tables.Column("Rules")
    hours = NumberColumn("Hours", show=lambda hours: f"{hours:,.0f}" if hours >= 10 else estimate(hours, 2))
    failures = NumberColumn("Failures")
    left_out = NumberColumn("Left out", accessor="left_out_count")
    mtbf = NumberColumn("MTBF (h)", show=estimate)
    lower = NumberColumn("Lower", show=estimate)
    upper = NumberColumn("Upper", show=estimate)
    mttr = NumberColumn("MTTR (h)", show=estimate)
    mean_down_time = NumberColumn("MDT (h)", show=estimate)
    availability = NumberColumn("Ai", show=uptime)
    operational_availability = NumberColumn("Ao", show=uptime)
    notes = tables.Column("Notes", visible=False)  # exported, and listed below the table

    def __init__(self, rows: list[Json]) -> None:
        super().__init__([row | {"left_out_count": sum(row["left_out"].values()), "notes": notes(row)} for row in rows])

    def render_item(self, value: str | None) -> str:
        return value or "Whole test"
