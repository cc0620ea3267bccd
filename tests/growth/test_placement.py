"""Expected hours are worked by hand from the rules in docs/methods/hours.md."""

import pytest

from tests import samples

LOG = {"2026-01-31": 100, "2026-02-28": 200, "2026-03-31": 100}


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


def test_a_failure_stands_at_the_combined_hours_of_all_articles(cast):
    cast.load("hours", samples.HOURS)
    cast.load("failures", samples.FAILURES)
    result = cast.growth()
    assert result["cumulative_hours"] == pytest.approx(samples.TIMES)
    assert (result["hours"], result["method"]) == (samples.END, "time-terminated")
    assert result["amsaa"]["beta"] == pytest.approx(samples.BETA)


def test_an_article_that_joins_later_adds_no_hours_before_it_joined(cast):
    first = cast.article("A", log=LOG)
    cast.article("B", log={"2026-03-31": 300})
    cast.failure(first, 200)
    cast.failure(first, 350)
    assert cast.growth()["cumulative_hours"] == pytest.approx([200, 500])


def test_hours_already_on_a_meter_do_not_count(cast):
    article = cast.article("A", log=LOG, start_meter=1000)
    cast.failure(article, 1050)
    assert cast.growth()["cumulative_hours"] == pytest.approx([50])


def test_the_date_settles_where_a_meter_stood_still(cast):
    idle = cast.article("A", log={"2026-01-31": 100, "2026-02-28": 0})
    cast.article("B", log={"2026-01-31": 100, "2026-02-28": 280})
    cast.failure(idle, 100, "2026-02-15")
    assert cast.growth()["cumulative_hours"] == pytest.approx([200 + 145])


def test_an_lru_takes_its_hours_from_the_system_that_it_is_fitted_in(cast):
    display = cast.item("Display", parent=cast.radar, quantity=2)
    board = cast.item("Board", parent=display, level="sru")
    radar = cast.article("R1", cast.radar, log=LOG)
    for hours, item in ((10, display), (60, board), (150, cast.antenna)):
        cast.failure(radar, hours, item=item)
    assert (cast.growth()["hours"], cast.growth()["failures"]) == (400, 3)
    assert (cast.growth("Display")["hours"], cast.growth("Display")["cumulative_hours"]) == (800, [20, 120])
    assert cast.growth("Receiver")["failures"] == 0


def test_each_lru_of_a_mixed_test_has_its_own_clock(cast):
    cast.article("A", log=LOG)
    cast.article("B", cast.antenna, log={end: 3 * hours / 2 for end, hours in LOG.items()})
    cast.failure(cumulative_hours=500)
    assert cast.growth("Receiver")["cumulative_hours"] == pytest.approx([200])
    assert warned(cast.growth(), "pools different items")
    assert cast.growth()["required_mtbf"] is None


def test_dates_alone_use_the_grouped_estimator(cast):
    # ReliaWiki's grouped example: β 0.6315, λ 0.0701.
    cast.article("A", log={"2025-01-31": 200, "2025-02-28": 200, "2025-03-31": 200, "2025-12-31": 2400})
    rows = "date,failures_in_period\n2025-01-31,2\n2025-02-01,1\n2025-03-31,1\n2025-06-01,7\n"
    cast.load("failures", rows, constants={"test": "RGT-1", "item": "Receiver"})
    result = cast.growth()
    assert result["method"] == "grouped"
    assert (result["amsaa"]["beta"], result["amsaa"]["lambda"]) == pytest.approx((0.6315, 0.0701), abs=5e-5)


def test_a_dated_failure_after_the_log_waits_for_its_hours(cast):
    article = cast.article("A", log=LOG)
    cast.failure(article, date="2026-04-02")
    assert cast.growth()["failures"] == 0
    assert warned(cast.growth(), "1 failure dated after the last logged period")


def test_a_failure_past_the_logged_hours_extends_them(cast):
    article = cast.article("A", log=LOG)
    cast.article("B", log=LOG)
    for hours, date in ((50, "2026-01-15"), (450, "2026-04-10")):
        cast.failure(article, hours, date)
    result = cast.growth()
    assert (result["hours"], result["method"]) == (850, "failure-terminated")
    assert warned(result, "Past the logged hours: F-0002")


def test_a_mistyped_reading_earns_no_hours(cast):
    cast.failure(cast.article("A", log=LOG), 3500, "2026-03-15")
    assert (cast.growth()["hours"], cast.growth()["failures"]) == (400, 1)
    assert warned(cast.growth(), "Check the reading")


def test_a_date_that_contradicts_the_reading_is_pointed_out(cast):
    cast.failure(cast.article("A", log=LOG), 50, "2026-03-15")
    assert warned(cast.growth(), "different periods of the log: F-0001")


def test_hour_zero_is_left_out_with_a_reason_and_ties_both_count(cast):
    article = cast.article("A", log=LOG)
    for hours in (0, 40, 40):
        cast.failure(article, hours)
    assert cast.growth()["cumulative_hours"] == [40, 40]
    assert warned(cast.growth(), "1 failure at hour 0")


@pytest.mark.parametrize(("times", "words"), [([], "No failures counted in 400 h"), ([30], "too few to show a trend")])
def test_too_few_failures_give_a_sentence_and_no_green_light(cast, times, words):
    article = cast.article("A", log=LOG)
    for hours in times:
        cast.failure(article, hours)
    result = cast.growth()
    assert words in result["summary"]
    assert (result["amsaa"], result["standing"]) == (None, "too_early")


def test_a_failure_that_cannot_be_placed_stops_the_fit_and_is_named(cast):
    article = cast.article("A", log={None: 400})
    for hours in (10, 50):
        cast.failure(article, hours)
    cast.failure(article, date="2026-01-05")
    result = cast.growth()
    assert (result["amsaa"], result["average"]["mtbf"]) == (None, pytest.approx(400 / 3))
    assert warned(result, "cannot be placed on the test’s hours: F-0003")


def test_screening_failures_are_not_growth(cast):
    cast.failure(cast.article("A", test=cast.add_test("Burn-in", kind="screening"), log=LOG), 5)
    assert list(cast.results("growth")) == ["RGT-1"]
