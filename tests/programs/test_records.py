import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from tests.cast import run_jobs


def test_history_says_who_changed_what(cast):
    cast.staff.api(f"items/{cast.receiver.pk}/", {"required_mtbf": 650, "supplier": "Rival"}, "PATCH")
    latest, first = cast.manager.api(f"items/{cast.receiver.pk}/history/").json()["results"]
    assert (latest["by"], latest["action"], first["action"]) == ("staff", "Changed", "Created")
    assert [tuple(change.values()) for change in latest["changes"]] == [
        ("Supplier", "Acme", "Rival"),
        ("Required MTBF (h)", "500.0", "650.0"),
    ]


def test_a_void_record_leaves_results_and_lists_and_can_be_restored(cast):
    report = cast.failure(cast.article("A", log={"2026-01-31": 100}), 10)
    cast.staff.page(f"failures/{report.pk}/void/", {"reason": "Entered twice"})
    assert (cast.growth()["failures"], cast.staff.api("failures/").json()["results"]) == (0, [])
    assert "Entered twice" in cast.staff.get(report.get_absolute_url()).text
    cast.staff.api(f"failures/{report.pk}/restore/", {"reason": "It was a second failure"})
    assert cast.growth()["failures"] == 1


def test_a_record_with_dependants_cannot_be_voided(cast):
    assert "2 items" in cast.staff.api(f"items/{cast.radar.pk}/void/", {"reason": "No"}).text


def test_nothing_can_be_deleted(cast):
    assert cast.staff.api(f"items/{cast.antenna.pk}/", method="DELETE").status_code == 405


def test_names_that_differ_only_in_case_or_spaces_are_one_name(cast):
    assert cast.staff.api("items/", {"item": "radarSET"}).json() == {"name": ["Another item has this name."]}


def test_an_edit_of_an_old_version_is_a_conflict(cast):
    url = f"items/{cast.receiver.pk}/"
    assert cast.staff.api(url, {"wuc": "A", "version": 1}, "PATCH").json()["version"] == 2
    assert cast.staff.api(url, {"wuc": "B", "version": 1}, "PATCH").status_code == 409


def test_the_second_editor_is_told_and_neither_loses_text(cast):
    form = {"name": "RGT-1", "kind": "growth", "version": 1}
    url = f"tests/{cast.test.pk}/edit/"
    cast.administrator.page(url, form | {"description": "Theirs", "started_on": "2026-01-01"})
    told = cast.staff.page(url, form | {"description": "Mine", "name": "RGT-2"})
    assert "administrator changed this test while you were editing" in told.text

    cast.staff.page(url, told.context["form"].data.dict())
    cast.test.refresh_from_db()
    assert (cast.test.name, cast.test.description, str(cast.test.started_on)) == (
        "RGT-2",
        "Theirs\n\nMine",
        "2026-01-01",
    )


def test_a_refused_form_keeps_what_was_typed(cast):
    page = cast.staff.page("items/add/", {"name": "Receiver", "level": "lru", "quantity": 1, "part_number": "KEEP-ME"})
    assert "Another item has this name." in page.text
    assert "KEEP-ME" in page.text


@pytest.mark.parametrize("path", ["", "growth/", "items/", "serials/", "tests/", "articles/", "hours/", "failures/"])
def test_a_list_makes_no_query_for_each_row(cast, path):
    def queries_after_adding(numbers):
        for number in numbers:
            item, test = cast.item(f"LRU {number}", parent=cast.radar), cast.add_test(f"T{number}")
            cast.failure(cast.article("A", item, test, log={"2026-01-31": 100}), 10)
        run_jobs()
        with CaptureQueriesContext(connection) as queries:
            assert cast.staff.page(path).status_code == 200
        return len(queries)

    assert queries_after_adding([0]) == queries_after_adding([1, 2, 3])
