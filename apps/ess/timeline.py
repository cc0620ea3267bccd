"""All that has happened to one serial."""

import datetime

import django_tables2 as tables

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.tables import NumberColumn, ProseColumn, Table, UnbrokenColumn
from apps.ess.models import Removal, Screening
from apps.fracas.models import FailureReport
from apps.programs.models import HoursEntry, Record, Unit


def unit_timeline(access: Access, unit: Unit) -> list[Json]:
    """A removal that was raised to a report is one event."""

    def event(record: Record, date: datetime.date | None, what: str, details: str, hours: float | None = None) -> Json:
        return {
            "date": date,
            "event": what,
            "details": details,
            "hours": hours,
            "url": access.url(f"{record.route}-detail", record.pk),
        }

    events = [
        event(each, each.date, "Hours", str(each.article.test), each.hours)
        for each in access.live(HoursEntry).filter(article__unit=unit).select_related("article__test")
    ]
    removals = access.live(Removal).filter(unit=unit).select_related("report")
    for each in removals:
        events.append(
            event(
                each,
                each.date,
                str(each) + (f", raised to {each.report}" if each.report else ""),
                _removal_details(each),
            )
        )
    reports = (
        access.live(FailureReport)
        .filter(unit=unit)
        .exclude(pk__in=[each.report_id for each in removals if each.report_id])
    )
    events += [event(each, each.date, f"Failure report {each}", each.description) for each in reports]
    events += [
        event(each, each.date, "Screened" if each.date else "Listed for screening", each.findings)
        for each in access.live(Screening).filter(unit=unit)
    ]
    return sorted(events, key=lambda each: each["date"] or datetime.date.max, reverse=True)


def _removal_details(removal: Removal) -> str:
    codes = {
        "Type maintenance": removal.type_maintenance,
        "Action taken": removal.action_taken,
        "How malfunction": removal.how_malfunction,
    }
    given = [f"{name} {code}" for name, code in codes.items() if code]
    return ". ".join(filter(None, [removal.get_removal_class_display(), removal.description, *given]))


class TimelineTable(Table):
    date = UnbrokenColumn("Date")
    event = tables.Column("Event", linkify=lambda record: record["url"])
    hours = NumberColumn("Hours")
    details = ProseColumn("Details")
