import datetime

import pytest
from django.utils import timezone

from apps.accounts.models import Membership
from apps.analyses.models import Result
from apps.programs.models import Program
from apps.reviews.content import content_of
from apps.reviews.models import Baseline, Review
from tests.cast import run_jobs

pytestmark = pytest.mark.django_db


@pytest.fixture
def article(cast):
    article = cast.article("A1", log={"2024-01-31": 500, "2024-02-29": 500})
    for hours in (20, 60, 130, 300, 520, 800):
        cast.failure(article, hours)
    run_jobs()
    return article


def add_review(cast, name="CDR", freeze=True):
    pk = cast.staff.api("reviews/", {"name": name, "kind": "CDR", "date": "2024-03-01"}).json()["id"]
    run_jobs()
    if freeze:
        assert cast.staff.api(f"reviews/{pk}/freeze/", {"reason": "Agreed"}).status_code == 200
    return pk


def content(cast, pk):
    return cast.staff.api(f"reviews/{pk}/content/").json()


def why(cast):
    changes = content(cast, add_review(cast, "Next", freeze=False))["changes"]
    return {(each["name"], each["kind"]): each["why"] for each in changes}


def test_a_frozen_review_ignores_later_edits_and_the_next_one_explains_them(cast, article):
    pk = add_review(cast)
    before = content(cast, pk)
    cast.load("hours", "test,item,serial,date,hours\nRGT-1,Receiver,A1,2024-03-31,250\n")
    cast.failure(article, 1100, "2024-03-20")
    cast.failure(article, 400, "2024-01-25")
    first = article.unit.failures.order_by("pk").first()
    scored = cast.staff.api(f"failures/{first.pk}/scores/", {"relevant": False, "reason": "instrumentation"})
    assert scored.status_code in (200, 201), scored.json()
    cast.staff.api(f"items/{cast.receiver.pk}/", {"required_mtbf": 600}, "PATCH")

    reasons = why(cast)
    assert content(cast, pk) == before
    assert set(reasons["Receiver", "growth"].removesuffix(".").split("; ")) == {
        "250 new hours",
        "1 new failure",
        "1 late report",
        "1 report rescored and left out",
    }
    assert reasons["Receiver", "required"] == "The requirement was changed."
    assert not any(name == "Antenna" for name, _ in reasons)


def test_a_new_plan_is_named_though_the_mtbf_stays(cast, article):
    add_review(cast)
    terms = {"goal_mtbf": 500, "start_mtbf": 50, "start_hours": 100, "alpha": 0.4, "test_hours": 9000}
    plan = cast.staff.api("growth-plans/", {"test": "RGT-1", "item": "Receiver", **terms}).json()
    cast.manager.api(f"growth-plans/{plan['id']}/approve/", {"reason": "Agreed"})
    assert why(cast)["Receiver", "growth"] == "A new plan, version 1."


def test_a_frozen_review_refuses_every_change(cast, article):
    pk = add_review(cast)
    for answer in (
        cast.staff.api(f"reviews/{pk}/", {"narrative": "Better"}, "PATCH"),
        cast.staff.api(f"reviews/{pk}/void/", {"reason": "No"}),
        cast.staff.api(f"reviews/{pk}/freeze/", {"reason": "Again"}),
        cast.staff.api("checklist-answers/", {"review": pk, "question": "gidep", "outcome": "yes"}),
    ):
        assert (answer.status_code, "frozen" in answer.text) == (400, True)


def test_stale_results_cannot_be_frozen(cast, article):
    pk = add_review(cast, freeze=False)
    cast.failure(article, 900)
    assert "catching up" in cast.staff.api(f"reviews/{pk}/freeze/", {"reason": "Agreed"}).text


def test_the_check_passes_until_a_figure_or_the_content_is_tampered_with(cast, article):
    pk = add_review(cast)

    def faults():
        cast.manager.api(f"reviews/{pk}/check/", {})
        run_jobs()
        assert content(cast, pk)["checked_at"]
        return content(cast, pk)["faults"]

    assert faults() == []
    baseline = Baseline.objects.get()
    Baseline.objects.update(content=baseline.content | {"title": "Other"})
    assert faults() == ["The stored content no longer matches its hash."]
    baseline.save()
    result = baseline.results.get(analysis__item=cast.receiver)
    Result.objects.filter(pk=result.pk).update(figures=result.figures | {"hours": 1001})
    assert "The growth result for Receiver in RGT-1 comes out differently from its inputs." in faults()


def test_the_checklist_page_saves_only_what_its_user_changed(cast):
    pk = add_review(cast, freeze=False)
    cast.staff.api("checklist-answers/", {"review": pk, "question": "gidep", "outcome": "no"})
    cast.staff.page(f"reviews/{pk}/checklist/", {"thermal.outcome": "yes", "thermal.evidence": "Report 7"})
    rows = {each["key"]: (each["answer"], each["evidence"]) for each in content(cast, pk)["checklist"]}
    assert (rows["gidep"], rows["thermal"]) == (("no", ""), ("yes", "Report 7"))
    assert "trades" not in rows  # the Toolkit asks it at SRR and PDR only


def test_nominations_come_once_and_stay_turned_down(cast, article):
    cast.failure(article, 900, impact=3, understanding=4)
    cast.staff.api("predictions/", {"item": "Radar set", "environment": "GB"})
    cast.staff.api(f"items/{cast.antenna.pk}/", {"quantity": 2}, "PATCH")
    cast.staff.api("arrangements/", {"item": "Antenna", "needed": 1})
    run_jobs()
    added = cast.staff.api("critical-items/nominate/", {}).json()["results"]
    assert sorted((each["item"], each["reason"].split(":")[0]) for each in added) == [
        ("Receiver", "Open red-flag reports"),
        ("Receiver", "Single failure point"),
    ]
    cast.staff.api(f"critical-items/{added[0]['id']}/void/", {"reason": "Accepted risk"})
    assert cast.staff.api("critical-items/nominate/", {}).json()["results"] == []


def test_the_portfolio_puts_the_worst_first_and_warns_of_stale_data(cast, article):
    Membership.objects.create(
        program=Program.objects.create(key="a", name="A new one"), user=cast.manager.user, role="manager"
    )
    cast.staff.api(f"items/{cast.receiver.pk}/", {"required_mtbf": 50_000}, "PATCH")
    run_jobs()
    worst, empty = cast.manager.api("/api/v1/portfolio/").json()["results"]
    assert (worst["key"], worst["status"], worst["stale"]) == ("radar", "In trouble", True)
    assert worst["data_age_days"] == (timezone.localdate() - datetime.date(2024, 2, 29)).days
    assert empty["status"] == "Too early to say"


def test_field_data_is_never_shown_as_a_growth_estimate(cast):
    article = cast.article("F1", test=cast.add_test("Fleet", kind="field"), log={"2024-01-31": 600})
    for hours in (100, 250, 500):
        cast.failure(article, hours)
    run_jobs()
    (lru,) = cast.contractor.api("dashboard/").json()["lrus"]
    assert [lru[name]["mtbf"] for name in ("required", "predicted", "growth", "demonstrated", "field")] == [
        500,
        None,
        None,
        None,
        200,
    ]


def test_search_finds_each_kind_and_nothing_of_a_competitor(cast, article):
    def kinds(person, text):
        return {each["kind"] for each in person.api(f"search/?find={text}").json()["results"]}

    cast.staff.api("modes/", {"item": "Receiver", "name": "Cracked joint"})
    for text, kind in (
        ("recei", "items"),
        ("a1", "serials"),
        ("receiver a1", "serials"),
        ("F-0002", "reports"),
        ("joint cracked", "modes"),
    ):
        assert kind in kinds(cast.contractor, text)
        assert kinds(cast.competitor, text) == set()


def test_lrus_of_one_status_come_in_order_of_their_shortfall(cast, article):
    other = cast.article("B1", item=cast.antenna, log={"2024-01-31": 500, "2024-02-29": 500})
    for hours in (20, 60, 130, 300, 520, 800):
        cast.failure(other, hours)
    for item, required in ((cast.antenna, 20_000), (cast.receiver, 50_000)):
        cast.staff.api(f"items/{item.pk}/", {"required_mtbf": required}, "PATCH")
    run_jobs()
    assert [each["name"] for each in cast.manager.api("dashboard/").json()["lrus"]] == ["Receiver", "Antenna"]
    assert "Receiver and Antenna are below the requirement." in cast.manager.page("").text


def test_a_failure_is_not_late_because_another_article_was_logged_further(cast, article):
    cast.article("A2", log={"2024-04-30": 100})
    add_review(cast)
    cast.load("hours", "test,item,serial,date,hours\nRGT-1,Receiver,A1,2024-03-31,250\n")
    cast.failure(article, 1100, "2024-03-20")
    assert why(cast)["RGT-1", "growth"] == "250 new hours; 1 new failure."


def test_a_contractors_dashboard_counts_its_overdue_action_items(cast):
    action = {"item": "Receiver", "description": "Find the cause", "owner": "Acme", "due_on": "2024-04-01"}
    assert cast.staff.api("action-items/", action | {"review": add_review(cast, freeze=False)}).status_code == 201
    assert "1 action item overdue" in cast.contractor.page("").text
    assert "action item overdue" not in cast.competitor.page("").text


def test_a_contractor_is_told_the_age_of_its_own_hours(cast, article):
    cast.article("B1", item=cast.antenna, log={"2024-06-30": 500})
    review = add_review(cast)
    for person, latest in ((cast.contractor, "2024-02-29"), (cast.staff, "2024-06-30")):
        assert [each["to"] for each in person.api("dashboard/").json()["logged"]] == [latest]
    share = content_of(cast.contractor.access, Review.objects.get(pk=review))
    assert [each["to"] for each in share["logged"]] == ["2024-02-29"]
