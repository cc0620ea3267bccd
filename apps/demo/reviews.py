"""A frozen design review, the records that have moved since, and the next review in draft."""

import datetime

from apps.analyses.refresh import refresh_stale
from apps.demo.equipment import Demo
from apps.fracas.models import FailureReport
from apps.fracas.services.reports import reports_save
from apps.programs.models import Test
from apps.reviews import services
from apps.reviews.checklist import questions_for
from apps.reviews.models import ActionItem, Review

CONTROLS = {
    "single": "Built-in test covers it, and a spare is held.",
    "derating": "A higher-rated part goes in at the next revision.",
    "red_flag": "The failure review board follows it weekly.",
}


def load_reviews(demo: Demo) -> None:
    staff, weeks = demo.staff, datetime.timedelta(weeks=1)
    narrative = (
        "The growth test is finding and fixing modes, but not on every LRU at the planned rate. "
        "We recommend going on to qualification once the open red flags are closed."
    )
    done = Review(name="Radar CDR", kind=Review.Kind.CDR, date=demo.today, narrative=narrative)
    services.reviews_save(
        staff, [done, Review(name="Quarterly review", kind=Review.Kind.PERIODIC, date=demo.today + 13 * weeks)]
    )
    answers = {
        each.key: {"outcome": "yes", "evidence": "Simulated design report, revision B"}
        for each in questions_for(done.kind)
    }
    answers["thermal"] = {"outcome": "partly", "evidence": "The power supply’s survey is still to be done"}
    services.checklist_save(staff, done, answers)
    own = staff.live(FailureReport).filter(test__kind=Test.Kind.GROWTH, item__in=demo.contractor.item_ids)
    last = own.exclude(unit_hours=None).order_by("date", "pk")[0]
    actions = [
        ActionItem(
            description="Present the root cause of each open report.",
            item=last.item,
            owner=str(demo.contractor.organization),
        ),
        ActionItem(description="Bring every supplier onto weekly failure reporting.", owner="Program office"),
    ]
    for number, action in enumerate(actions, 1):
        action.review, action.due_on = done, demo.today + 3 * number * weeks
    services.action_items_save(staff, actions)
    refresh_stale(staff.program.pk)
    critical = services.critical_items_nominate(staff)
    for each in critical:
        each.control = CONTROLS[each.nominated_as]
    services.critical_items_save(staff, critical)
    services.review_freeze(staff, done, "Agreed at the review.")

    same = {name: getattr(last, name) for name in ("test", "item", "unit", "date", "unit_hours")}
    reports_save(
        demo.contractor, [FailureReport(description="Second fault found in the test log, reported late", **same)]
    )
