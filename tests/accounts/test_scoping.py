"""What a contractor sees. Two suppliers' LRUs run in one radar."""

import pytest

from tests.cast import run_jobs


@pytest.fixture
def report(cast):
    radar = cast.article("R1", cast.radar, log={"2026-01-31": 100})
    cast.item("Mixer", parent=cast.receiver, level="sru")
    cast.add_test("Other test")
    return cast.failure(radar, 10, item=cast.receiver, report="X-1")


def names(person, path, field):
    return [row[field] for row in person.api(path).json()["results"]]


def test_a_contractor_sees_its_items_and_what_is_below_them(cast, report):
    assert names(cast.contractor, "items/", "item") == ["Mixer", "Receiver"]
    assert names(cast.contractor, "items/", "parent") == ["Receiver", None]
    assert names(cast.contractor, "tests/", "name") == ["RGT-1"]
    assert names(cast.competitor, "failures/", "id") == []


def test_a_contractor_gets_results_for_its_own_items_alone(cast, report):
    results = cast.results("growth", by=cast.competitor)["RGT-1"]
    assert (list(results), list(results["items"])) == (["items"], ["Antenna"])


def test_a_contractor_reports_against_the_article_that_carries_its_item(cast, report):
    filed = {"test": "RGT-1", "item": "Antenna", "serial": "R1", "unit_hours": 20, "report": "X-1"}
    assert cast.competitor.api("failures/", filed).status_code == 201
    assert cast.growth("Antenna")["cumulative_hours"] == [20]


def test_a_hidden_item_is_refused_like_one_that_does_not_exist(cast, report):
    def refusal(item):
        return cast.competitor.api("failures/", {"item": item, "date": "2026-01-05"}).text.replace(item, "")

    assert refusal("Receiver") == refusal("Recorder")


def test_a_report_moved_to_another_supplier_leaves_its_past_behind(cast, report):
    cast.staff.api(f"failures/{report.pk}/", {"item": "Antenna"}, "PATCH")
    run_jobs()
    assert "Receiver" not in cast.competitor.get(report.get_absolute_url()).text
    assert cast.contractor.get(report.get_absolute_url()).status_code == 404
