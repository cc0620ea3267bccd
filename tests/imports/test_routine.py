"""The monthly routine: templates, remembered mappings, questions, marked files, workers and undo."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from python_calamine import CalamineWorkbook

from apps.core.problems import Refused
from apps.fracas.models import FailureReport
from apps.imports import services
from apps.imports.kinds import KINDS
from apps.imports.layout import Layout
from apps.imports.models import Import
from apps.imports.preparing import open_sheet, read_within_limit
from apps.programs.models import Article, HoursEntry, Item, Test, Unit
from tests import samples
from tests.cast import run_jobs

HOURS = "test,item,serial,date,hours\n"
FAILURES = "report,test,item,serial,date,unit_hours,description\n"


def log():
    return [
        (str(day), hours)
        for day, hours in HoursEntry.objects.filter(voided_at=None).order_by("date").values_list("date", "hours")
    ]


def previewed(person, kind, text, **choices):
    """The address of the preview, after accepting the mapping as offered."""
    url = person.page("imports/add/", {"kind": kind, "pasted": text}).url
    form = person.get(url).context["form"]
    return person.post(url, {name: value for name in form.fields if (value := form[name].value())} | choices).url


def undo(person, upload=None):
    return person.api(f"imports/{(upload or Import.objects.first()).pk}/undo/", {"reason": "Wrong file"})


@pytest.mark.parametrize("kind", KINDS)
def test_every_column_of_a_template_maps_itself(cast, kind):
    sheet = open_sheet(kind, cast.staff.page(f"imports/templates/{kind}/").getvalue(), Layout())
    assert Layout().completed(KINDS[kind], sheet).mapping == {each.name: each.label for each in KINDS[kind].fields}


def test_a_senders_mapping_is_remembered_but_not_its_date_and_not_for_others(cast):
    text = "Tail\tFlown\n007\t12.5\n"
    choices = {
        "serial": "Tail",
        "hours": "Flown",
        "set_test": "RGT-1",
        "set_item": "Receiver",
        "set_date": "2026-01-31",
    }
    cast.staff.post(previewed(cast.staff, "hours", text, create="on", **choices))
    for person, serial, test in ((cast.staff, "Tail", "RGT-1"), (cast.contractor, None, None)):
        form = person.get(person.page("imports/add/", {"kind": "hours", "pasted": text}).url).context["form"]
        assert [form[name].value() for name in ("serial", "set_test", "set_date")] == [serial, test, None]


def test_the_preview_asks_about_dates_and_zeros_and_takes_the_answers(cast):
    cast.article("0071")
    url = previewed(cast.staff, "hours", HOURS + "RGT-1,Receiver,71,01/02/2026,5\n", create="on")
    assert "The day comes first" in cast.staff.get(url).text
    assert "lost their zeros" in cast.staff.post(url, {"answer": "dmy"}, follow=True).text
    cast.staff.post(url, {"answer": "zeros"})
    cast.staff.post(url)
    assert (log(), Unit.objects.get().serial) == ([("2026-02-01", 5)], "0071")


def test_the_file_comes_back_with_its_problems_marked(cast):
    url = previewed(
        cast.staff, "hours", HOURS + "RGT-1,Receiver,=007,2026-01-31,5\nRGT-1,Receiver,8,2026-01-31,-3\n", create="on"
    )
    content = cast.staff.get(url.replace("preview", "marked")).getvalue()
    _, good, bad = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_index(0).to_python()
    assert (good[2], good[-1]) == ("=007", "")
    assert bad[-1].startswith('hours: "-3"')
    with pytest.raises(Refused, match="Line 3, hours \\(sheet “Sheet1”\\)"):
        cast.load("hours", content)


def test_a_long_file_is_previewed_and_imported_by_a_worker(cast, monkeypatch):
    monkeypatch.setattr(services, "LONG_ROWS", 1)
    url = previewed(cast.staff, "hours", samples.HOURS, create="on")
    assert "Waiting for a worker" in cast.staff.get(url).text
    run_jobs()
    assert "Nothing is stored yet" in cast.staff.get(url).text
    for _ in range(2):
        cast.staff.post(url)
    assert log() == []
    run_jobs()
    assert len(log()) == samples.HOURS.count("\n") - 1
    assert "Imported:" in cast.staff.get(url, follow=True).text


def test_a_background_import_reports_its_problems_in_the_api(cast):
    file = SimpleUploadedFile("a.csv", (HOURS + "RGT-1,Reciever,1,2026-01-31,5\n").encode())
    asked = cast.staff.post("/api/v1/programs/radar/imports/", {"kind": "hours", "file": file, "background": True})
    run_jobs()
    state = cast.staff.api(f"imports/{asked.json()['id']}/").json()
    assert (asked.status_code, state["is_running"], state["committed_at"]) == (202, False, None)
    assert "Did you mean “Receiver”" in state["preview"]["problems"][0]["message"]


def test_a_resubmission_keeps_the_offices_score(cast):
    cast.article("A")
    first = FAILURES + "1,RGT-1,Receiver,A,2026-01-05,10,Dead\n2,RGT-1,Receiver,A,2026-01-06,20,Hum\n"
    cast.load("failures", first, by=cast.contractor)
    pk = FailureReport.objects.get(report="1").pk
    cast.staff.api(f"failures/{pk}/scores/", {"relevant": False, "reason": "handling"})
    counts = cast.load(
        "failures", first.replace("Dead", "No output") + "3,RGT-1,Receiver,A,2026-01-07,30,Arc\n", by=cast.contractor
    ).counts()
    assert [counts[each] for each in ("new", "changed", "unchanged")] == [1, 1, 1]
    assert cast.growth()["left_out"] == {"scored nonrelevant": 1}


def test_undo_voids_what_was_added_and_changes_back_what_was_changed(cast):
    cast.load("hours", HOURS + "New test,New item,A,2026-01-31,100\n")
    first = Import.objects.get()
    cast.load("hours", HOURS + "New test,New item,A,2026-01-31,110\nNew test,New item,A,2026-02-28,50\n")
    assert "Undo that one first" in undo(cast.staff, first).text
    assert undo(cast.staff).status_code == 200
    assert log() == [("2026-01-31", 100)]
    assert undo(cast.staff, first).status_code == 200
    assert [model.objects.filter(voided_at=None).count() for model in (HoursEntry, Article, Unit, Test, Item)] == [
        0,
        0,
        0,
        1,
        3,
    ]
    assert "already been undone" in undo(cast.staff, first).text


def test_undo_keeps_what_others_use_and_refuses_to_lose_an_edit(cast):
    cast.load("hours", HOURS + "RGT-1,Receiver,A,2026-01-31,100\n")
    cast.failure(Article.objects.get(), 50)
    first = Import.objects.get()
    cast.load("hours", HOURS + "RGT-1,Receiver,A,2026-01-31,110\n")
    entry = f"hours/{HoursEntry.objects.get().pk}/"
    cast.staff.api(entry, {"hours": 120}, "PATCH")
    assert "edited since" in undo(cast.staff).text
    cast.staff.api(entry, {"hours": 110}, "PATCH")
    undo(cast.staff)
    assert undo(cast.staff, first).json()["outcome"]["undone"]["kept"] == 2


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("failures", samples.FAILURES),
        ("removals", samples.REMOVALS),
        ("parts", "item,part_type\nReceiver,fuse\n"),
        ("items", "item,parent\nTop,\nLow,Top\n"),
    ],
)
def test_an_undone_file_imports_again_as_new(cast, kind, text):
    new = cast.load(kind, text).counts()["new"]
    assert undo(cast.staff).status_code == 200
    assert cast.load(kind, text).counts()["new"] == new > 0


def test_a_contractor_cannot_void_reports_by_undoing(cast):
    cast.article("A")
    cast.load("failures", FAILURES + "1,RGT-1,Receiver,A,2026-01-05,10,Dead\n", by=cast.contractor)
    assert "Only the program office" in undo(cast.contractor).text
    assert FailureReport.objects.get().voided_at is None


def test_a_replaced_meter_carries_hours_and_failures_on(cast):
    rows = "A,2026-01-31,300,,\nA,2026-02-28,60,400,10\nA,2026-03-31,260,,\n"
    place = {"constants": {"test": "RGT-1", "item": "Receiver"}}
    with pytest.raises(Refused, match="If it was replaced"):
        cast.load("hours", "serial,date,ETI,x,y\n" + rows, **place)
    cast.load("hours", "serial,date,ETI,old meter,new meter\n" + rows, **place)
    assert [hours for _, hours in log()] == [300, 100 + 50, 200]
    cast.load(
        "failures", "serial,date,ETI\nA,2026-01-10,40\nA,2026-02-10,350\nA,2026-02-25,40\nA,2026-03-10,110\n", **place
    )
    assert cast.growth()["cumulative_hours"] == pytest.approx([40, 350, 430, 500])


def test_a_month_given_twice_or_a_bad_cell_is_named(cast):
    with pytest.raises(Refused, match=r"(?s)Line 2, Feb-26.*already gives|already gives.*Line 2, Feb-26"):
        cast.load("hours", "test,item,serial,Jan-26,Feb-26,Jan-26\nRGT-1,Receiver,A,1,x,3\n")


def test_too_large_a_file_is_refused_unread():
    with pytest.raises(Refused, match="larger than 200 MB"):
        read_within_limit(None, 201 * 2**20)


def test_a_row_with_several_faults_has_them_all_listed_at_once(cast):
    cast.article("A1")
    rows = """1,RGT-1,Receiver,A1,2026-01-05,"1,234",Dead
2,RGT-1,Reciever,A1,2026-01-06,20,Hum
2,RGT-1,Receiver,A11,2999-01-07,-4,Arc
"""
    with pytest.raises(Refused) as refusal:
        cast.load("failures", FAILURES + rows, create=False)
    assert sorted((each.line, each.field) for each in refusal.value.problems) == [
        (2, "unit_hours"),
        (3, "item"),
        (4, "date"),
        (4, "report"),
        (4, "serial"),
        (4, "unit_hours"),
    ]


def test_a_corrected_marked_file_keeps_the_mapping_of_its_preview(cast):
    choices = {"serial": "Tail", "hours": "Flown", "set_test": "RGT-1", "set_item": "Receiver"}
    url = previewed(cast.staff, "hours", "Tail\tDate\tFlown\n007\t2026-01-31\t-1\n", **choices)
    marked = SimpleUploadedFile("marked.xlsx", cast.staff.get(url.replace("preview", "marked")).getvalue())
    form = cast.staff.get(cast.staff.page("imports/add/", {"kind": "hours", "file": marked}).url).context["form"]
    assert {name: form[name].value() for name in choices} == choices


def test_the_preview_says_what_a_changed_row_overwrites(cast):
    cast.load("hours", HOURS + "RGT-1,Receiver,A,2026-01-31,100\n")
    url = previewed(cast.staff, "hours", HOURS + "RGT-1,Receiver,A,2026-01-31,110\n")
    assert "was 100</div>" in cast.staff.get(url).text


def test_the_preview_warns_of_a_likely_typo_in_a_new_name_or_a_meter_reading(cast):
    rows = "RGT-2,Receiver,A,2026-01-31,700\nRGT-2,Reciever,B,2026-01-31,5\n"
    assert cast.load("hours", HOURS + rows).warnings == ["Line 3 adds the item “Reciever”. Did you mean “Receiver”?"]
    url = previewed(cast.staff, "failures", FAILURES + "1,RGT-2,Receiver,A,2026-01-30,6900,Dead\n")
    assert "on line 2 (6,900 h, against 700 h)" in cast.staff.get(url).text
