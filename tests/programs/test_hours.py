import pytest

from apps.programs.models import HoursEntry

ARTICLE = {"test": "RGT-1", "item": "Receiver", "serial": "A"}


def log(cast, date, **measure):
    return cast.staff.api("hours/", ARTICLE | {"date": date} | measure)


def hours_run():
    return list(HoursEntry.objects.filter(voided_at=None).order_by("date").values_list("hours", flat=True))


def test_meter_readings_become_hours_whatever_their_order(cast):
    cast.article("A", start_meter=1000)
    log(cast, "2026-03-31", meter_reading=1300)
    log(cast, "2026-01-31", meter_reading=1100)
    middle = log(cast, "2026-02-28", hours=50).json()
    assert hours_run() == [100, 50, 150]
    cast.staff.api(f"hours/{middle['id']}/void/", {"reason": "Wrong article"})
    assert hours_run() == [100, 200]


def test_a_new_starting_meter_recounts_the_log(cast):
    article = cast.article("A")
    log(cast, "2026-01-31", meter_reading=150)
    cast.staff.api(f"articles/{article.pk}/", {"start_meter": 100}, "PATCH")
    assert hours_run() == [50]


@pytest.mark.parametrize(
    ("date", "measure", "cause"),
    [
        ("2026-02-28", {"meter_reading": 90}, "cannot go back from 100 h to 90 h"),
        ("2026-02-02", {"hours": 200}, "cannot be run in the 2 days"),
        ("2026-01-31", {"hours": 5}, "already has hours"),
        ("2026-01-15", {"meter_reading": 120}, "The entry of 2026-01-31 would be wrong"),
        ("2026-02-28", {"hours": -1}, "cannot be negative"),
        ("2026-02-28", {"hours": "NaN"}, "number"),
        ("2999-02-28", {"hours": 1}, "in the future"),
        ("2026-02-28", {}, "Give the hours run or a meter reading"),
        (None, {"hours": 1}, "not both"),
    ],
)
def test_impossible_hours_are_refused(cast, date, measure, cause):
    cast.article("A")
    log(cast, "2026-01-31", meter_reading=100)
    response = log(cast, date, **measure)
    assert response.status_code == 400
    assert cause in response.text
    assert hours_run() == [100]
