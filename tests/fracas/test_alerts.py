from apps.fracas.models import CorrectiveAction
from apps.fracas.oversight.selectors import alerts_for
from apps.fracas.services.modes import actions_save, mode_ensure
from apps.fracas.services.scoring import score_give
from apps.notifications.models import Notification
from apps.programs import services
from apps.programs.models import HoursEntry
from tests.cast import day, run_jobs


def rules(cast, by=None):
    cast.results("alerts")
    return [alert["rule"] for alert in alerts_for((by or cast.staff).access)]


def fail(cast, article=None, times=1, **values):
    return [cast.failure(article, date="2026-01-10", **values) for _ in range(times)]


def predict(cast, mtbf):
    cast.staff.api(f"items/{cast.receiver.pk}/", {"predicted_mtbf": mtbf}, "PATCH")


def test_the_third_counted_like_part_raises_an_alert_that_opens_its_reports(cast):
    fail(cast, times=2, failed_part="C12")
    assert rules(cast) == []
    (third,) = fail(cast, failed_part="c12")
    assert rules(cast) == ["like_parts"]
    (alert,) = alerts_for(cast.staff.access, cast.receiver)
    assert cast.staff.get(alert["url"]).context["table"].paginator.count == 3
    assert alerts_for(cast.staff.access, cast.antenna) == []
    score_give(cast.staff.access, third, None, reason="handling")
    assert rules(cast) == []


def test_an_alert_is_announced_once_to_those_who_may_see_it(cast):
    told = {cast.staff.user.pk, cast.contractor.user.pk}
    assert cast.competitor.user.pk not in told
    for _ in range(2):
        fail(cast, times=3, failed_part="C12")
        run_jobs()
    notices = Notification.objects.filter(key__startswith="alert:")
    assert sorted(notices.values_list("user", flat=True)) == sorted(told)


def test_like_parts_across_lrus_are_for_the_office_only(cast):
    assert rules(cast, cast.contractor) == []
    fail(cast, times=2, failed_part="C12")
    fail(cast, item=cast.antenna, failed_part="C12")
    assert (rules(cast), rules(cast, cast.contractor)) == (["like_parts"], [])
    assert not Notification.objects.filter(key__startswith="alert:", user=cast.contractor.user)


def test_a_pattern_failure_needs_its_lower_limit_above_the_prediction(cast):
    fail(cast, cast.article("A", log={"2026-01-31": 500}), 3, failed_part="C12")
    predict(cast, 600)  # the limit is 1.635 / 1,000 h, or one failure in 611 h
    assert "pattern_failure" not in rules(cast)
    predict(cast, 620)
    assert "pattern_failure" in rules(cast)


def test_a_suspect_part_has_failed_in_more_than_one_unit(cast):
    first, second = cast.article("A"), cast.article("B")
    fail(cast, first, 2, failed_part="C12")
    assert rules(cast) == []
    fail(cast, second, failed_part="C12")
    assert rules(cast) == ["pattern_suspect", "like_parts"]


def test_low_mtbf_clears_as_the_carrier_logs_hours(cast):
    predict(cast, 300)
    radar = cast.article("R", cast.radar, log={"2026-01-31": 100})
    fail(cast, radar, item=cast.receiver)
    assert rules(cast) == []
    fail(cast, radar, item=cast.receiver)
    assert rules(cast) == ["low_mtbf"]
    cast.save(services.hours_save, HoursEntry(article=radar, date=day("2026-02-28"), hours=200))
    assert rules(cast) == []


def test_screening_is_not_held_against_the_prediction(cast):
    predict(cast, 300)
    fail(cast, cast.article("A", test=cast.add_test("ESS", kind="screening"), log={"2026-01-31": 20}), 2)
    assert rules(cast) == []


def test_a_repeating_mode_alerts_until_it_has_an_action(cast):
    mode = mode_ensure(cast.staff.access, cast.receiver, "Cracked joint")
    fail(cast, times=2, mode=mode)
    assert rules(cast) == ["repeat_mode"]
    cast.save(actions_save, CorrectiveAction(mode=mode, description="Stake the part"))
    assert rules(cast) == []
