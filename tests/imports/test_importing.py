import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.analyses.models import Job
from apps.core.problems import Refused
from apps.fracas.models import FailureReport
from apps.imports.models import Import
from apps.programs.models import HoursEntry, Item, Unit
from tests import samples
from tests.cast import run_jobs

ITEMS = """Item,Parent,Level,P/N,Qty,Supplier,Required MTBF,Unit cost
Board,Exciter,SRU,0012,2,,,
Exciter,Radar set,LRU,E-1,1,New Co,1200,"$7,400.50"
"""
EVENTS = "test,item,serial,time,event\nT,Pump,1,5,failure\nT,Pump,1,5,failure\nT,Pump,1,9,end\nT,Pump,2,7,end\n"


def problems(cast, kind, text, **layout):
    with pytest.raises(Refused) as refusal:
        cast.load(kind, text, **layout)
    return [str(problem) for problem in refusal.value.problems]


@pytest.mark.parametrize(
    ("kind", "text"), [("items", ITEMS), ("hours", samples.HOURS), ("failures", samples.FAILURES), ("events", EVENTS)]
)
def test_the_same_file_again_adds_nothing(cast, kind, text):
    rows = text.count("\n") - 1
    assert cast.load(kind, text).counts()["new"] == rows
    assert cast.load(kind, text).counts() == {"rows": rows, "new": 0, "changed": 0, "unchanged": rows, "created": {}}


def test_a_parent_may_come_after_its_child(cast):
    cast.load("items", ITEMS)
    board = Item.objects.get(name="Board")
    assert (board.part_number, board.quantity, board.level) == ("0012", 2, "sru")
    assert (board.parent.supplier.name, float(board.parent.unit_cost), board.parent.parent) == (
        "New Co",
        7400.5,
        cast.radar,
    )


def test_parents_in_a_circle_are_refused(cast):
    assert "circle" in problems(cast, "items", "item,parent\nA,B\nB,A\n")[0]
    assert "cannot be part of itself" in problems(cast, "items", "item,parent\nRadar set,Receiver\n")[0]


def test_every_problem_is_listed_by_line_and_column_and_nothing_is_stored(cast):
    text = samples.FAILURES.replace(",20,", ",#REF!,").replace(",80,", ",-3,").replace("A-5", "A-1")
    found = problems(cast, "failures", text.replace("2026-01-19", "2999-01-19"))
    assert [problem.split(":")[0] for problem in found] == [
        "Line 3, unit_hours",
        "Line 4, date",
        "Line 5, unit_hours",
        "Line 6, report",
    ]
    assert (FailureReport.objects.count(), Unit.objects.count(), Import.objects.count()) == (0, 0, 0)


def test_an_unknown_name_gets_the_nearest_one(cast):
    assert (
        "Did you mean “Receiver”?"
        in problems(cast, "hours", samples.HOURS.replace("Receiver", "Reciever"), create=False)[0]
    )


def test_a_serial_that_lost_its_zeros_is_not_made_a_second_unit(cast):
    cast.load("hours", samples.HOURS)
    assert "Did you mean “007”?" in problems(cast, "failures", samples.FAILURES.replace("007", "7"))[0]


def test_a_corrected_row_changes_its_record_and_keeps_the_history(cast):
    cast.load("failures", samples.FAILURES)
    assert cast.load("failures", samples.FAILURES.replace(",80,", ",85,")).counts()["changed"] == 1
    report = FailureReport.objects.get(report="A-4")
    assert [(row.unit_hours, row.history_user) for row in report.history.all()] == [
        (85, cast.staff.user),
        (80, cast.staff.user),
    ]


def test_a_resubmitted_file_does_not_bring_back_a_void_report(cast):
    cast.load("failures", samples.FAILURES)
    cast.staff.api(f"failures/{FailureReport.objects.first().pk}/void/", {"reason": "Test set fault"})
    cast.load("failures", samples.FAILURES)
    assert FailureReport.objects.filter(voided_at=None).count() == 4


def test_a_whole_file_queues_one_job(cast):
    run_jobs()
    cast.load("hours", samples.HOURS)
    assert Job.objects.filter(state="queued").count() == 1


def test_an_event_after_the_end_of_observation_is_refused(cast):
    assert "after the end at 9 on line 4" in problems(cast, "events", EVENTS + "T,Pump,1,12,failure\n")[0]


def test_a_contractor_imports_only_for_its_own_items(cast):
    cast.article("007")
    assert cast.load("hours", samples.HOURS, by=cast.contractor).counts()["new"] == 4
    assert problems(cast, "hours", samples.HOURS, by=cast.competitor)[0].endswith("There is no item “Receiver”.")
    with pytest.raises(PermissionDenied):
        cast.load("items", ITEMS, by=cast.contractor)


def test_the_pages_map_preview_and_commit_once(cast):
    text = b"Tail,When,Flown\n007,2026-01-31,12.5\n"
    mapping_url = cast.staff.page("imports/add/", {"kind": "hours", "file": SimpleUploadedFile("log.csv", text)}).url
    choices = {"serial": "Tail", "date": "When", "hours": "Flown", "set_test": "RGT-1", "create": "on"}
    assert "Map a column to this field" in cast.staff.post(mapping_url, choices).text
    preview_url = cast.staff.post(mapping_url, choices | {"set_item": "Receiver"}).url
    assert "1 new row" in cast.staff.get(preview_url).text
    assert not HoursEntry.objects.exists()
    for _ in range(2):
        assert "Imported: 1 new row" in cast.staff.post(preview_url, follow=True).text
    assert "From line 2 of" in cast.staff.get(HoursEntry.objects.get().get_absolute_url()).text


def test_the_api_imports_a_file_or_lists_its_problems(cast):
    def send(text):
        data = {
            "kind": "hours",
            "create": "true",
            "set": '{"test": "Other"}',
            "file": SimpleUploadedFile("h.csv", text.encode()),
        }
        return cast.staff.post("/api/v1/programs/radar/imports/", data)

    assert send(samples.HOURS.replace(",50", ",x")).json()["rows"][0].startswith("Line 4, hours")
    assert send(samples.HOURS).json()["created"] == {"test": 1, "serial": 2, "article": 2}


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
@pytest.mark.parametrize("kind", ["items", "hours", "failures"])
def test_an_export_imports_again_unchanged(cast, kind, extension):
    cast.load("items", ITEMS)
    cast.load("hours", samples.HOURS)
    cast.load("failures", samples.FAILURES.replace("Fan stalls", "=1+1"))
    counts = cast.load(kind, cast.staff.page(f"{kind}/?export={extension}").getvalue()).counts()
    assert counts["unchanged"] == counts["rows"] > 3
