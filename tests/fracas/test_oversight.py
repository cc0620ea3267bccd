from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from apps.fracas.models import FailureReport, RuleSet
from apps.fracas.services.scoring import rule_sets_save, score_give
from tests.cast import run_jobs


def fail(cast, **values):
    return cast.failure(date="2026-01-10", **values)


def bars(figures, name):
    return [(bar["label"], bar["reports"]) for bar in figures["paretos"][name]["bars"]]


def observed(cast, query=""):
    run_jobs()
    return cast.staff.api(f"observed/?item=Receiver&{query}").json()["results"]


def test_paretos_follow_the_chosen_scoring_and_say_what_was_left_out(cast):
    cast.save(rule_sets_save, RuleSet(name="Warranty"))
    board = cast.item("Board", parent=cast.receiver, level="sru")
    fail(cast, failed_part="C12", cause="design")
    fail(cast, failed_part="c12", item=board)
    score_give(cast.staff.access, fail(cast, item=cast.antenna), None, reason="handling")

    figures = cast.staff.api("oversight/").json()
    assert bars(figures, "item") == [("Receiver", 2)]
    assert [(label.upper(), number) for label, number in bars(figures, "part")] == [("C12", 2)]
    assert (bars(figures, "cause"), figures["paretos"]["cause"]["not_given"]) == ([("Design", 1)], 1)
    assert figures["left_out"] == {"scored nonrelevant": 1}
    assert bars(cast.staff.api("oversight/?rules=Warranty").json(), "item") == [("Receiver", 2), ("Antenna", 1)]
    assert bars(cast.staff.api("oversight/?item=Receiver").json(), "item") == [("Board", 1), ("Receiver", 1)]
    assert cast.staff.api("oversight/?date_from=2026-01-11").json()["reports"] == 0


def test_more_reports_take_no_more_queries_and_end_in_a_bar_for_the_rest(cast):
    def queries():
        with CaptureQueriesContext(connection) as made:
            assert cast.staff.page("oversight/").status_code == 200
        return len(made)

    fail(cast)
    before = queries()
    for number in range(12):
        fail(cast, failed_part=f"R{number}")
    assert queries() == before
    pareto = cast.staff.api("oversight/").json()["paretos"]["part"]
    assert (len(pareto["bars"]), pareto["rest"], pareto["not_given"]) == (10, 2, 1)


def test_backlog_time_to_close_and_unconfirmed_share(cast):
    now = timezone.now()

    def filed(days, **values):
        FailureReport.objects.filter(pk=fail(cast).pk).update(filed_at=now - timedelta(days), **values)

    for days, confirmed in ((2, True), (4, True), (10, True), (20, False)):
        filed(days, state="closed", state_since=now, confirmed=confirmed)
    filed(3, due_on=None)
    filed(40, due_on="2026-01-20")
    figures = cast.staff.api("oversight/").json()
    assert [(band["open"], band["overdue"]) for band in figures["ages"]] == [(1, 0), (0, 0), (1, 1), (0, 0), (0, 0)]
    assert (figures["median_days_to_close"], figures["p90_days_to_close"]) == pytest.approx((7, 17))
    assert figures["unconfirmed_share"] == 0.25


@pytest.mark.parametrize("path", ["oversight/", "observed/", "alerts/"])
def test_a_contractor_sees_nothing_of_a_competitor(cast, report, path):
    for _ in range(3):
        fail(cast, item=cast.antenna, failed_part="Secret")
    run_jobs()
    for ask in ("page", "api"):
        assert "Antenna" in getattr(cast.staff, ask)(path).text
        answer = getattr(cast.contractor, ask)(path)
        assert answer.status_code == 200
        assert "Antenna" not in answer.text
        assert "Secret" not in answer.text


@pytest.mark.parametrize("path", ["oversight/?date_from=soon", "oversight/?rules=None", "observed/?length=week"])
def test_a_bad_filter_gets_a_message(cast, path):
    assert cast.staff.api(path).status_code == 400
    assert "valid" in cast.staff.page(path).text


def test_observed_figures_by_period_match_a_hand_calculation(cast):
    article = cast.article("A", started_on="2025-12-01", log={"2025-12-31": 100, "2026-04-30": 1200})
    cast.failure(article, date="2025-12-31", repair_hours=1, down_hours=40)
    cast.failure(article, date="2026-01-01", repair_hours=3, down_hours=60)

    (whole,) = observed(cast)
    assert (whole["hours"], whole["mtbf"], whole["mttr"]) == (1300, 650, 2)
    assert (whole["availability"], whole["operational_availability"]) == pytest.approx((650 / 652, 650 / 700))
    assert cast.results("observed")["RGT-1"]["items"]["Receiver"]["mtbf"] == 650
    quarters = observed(cast, "length=quarter")
    assert [(row["period"], row["hours"], row["mtbf"]) for row in quarters] == [
        ("2025 Q4", 100, 100),
        ("2026 Q1", 900, 900),
        ("2026 Q2", 300, None),
    ]
    assert (quarters[2]["mttr"], quarters[2]["availability"], quarters[2]["upper"]) == (None, None, None)
    assert [row["hours"] for row in observed(cast, "length=year")] == [100, 1200]
    for column in ("mtbf", "item"):
        assert "2026 Q2" in cast.staff.page(f"observed/?length=quarter&sort={column}").text
    assert b"2026 Q1" in cast.staff.page("observed/?length=quarter&export=csv").getvalue()


def test_observed_bounds_are_chi_square(cast, article, report):
    cast.failure(article, 200, "2026-02-10")
    (row,) = observed(cast)
    table = {0.8: (10.645, 1.064), 0.9: (12.592, 0.7107)}[cast.program.confidence]  # 6 and 4 degrees of freedom
    assert (row["lower"], row["upper"]) == pytest.approx([760 / value for value in table], rel=1e-3)


def test_observed_figures_are_kept_under_every_rule_set(cast, article, report):
    warranty = cast.save(rule_sets_save, RuleSet(name="Warranty"))
    cast.failure(article, date="2026-03-15")
    score_give(cast.staff.access, report, warranty, reason="handling")
    own, other = observed(cast, "rules=*")
    assert (own["rules"], own["mtbf"], own["left_out"]) == (
        "Standard rules",
        380,
        {"dated after the last logged period": 1},
    )
    assert (other["rules"], other["failures"], other["left_out"]["scored nonrelevant"]) == ("Warranty", 0, 1)
    for query in ("", "&export=csv"):
        assert b"1 scored nonrelevant" in cast.staff.page(f"observed/?rules=Warranty{query}").getvalue()


def test_failures_without_hours_give_no_mtbf(cast):
    fail(cast)
    (row,) = observed(cast)
    assert (row["failures"], row["hours"], row["mtbf"], row["lower"]) == (1, None, None, None)
