import pytest

from apps.fracas.models import FailureReport

ANALYSIS = {
    "confirmed": True,
    "severity": 3,
    "cause": "design",
    "analysis": "Weak joint",
    "impact": 1,
    "understanding": 1,
}


def move(person, report, to, **values):
    return person.api(f"failures/{report.pk}/move/", {"to": to} | values)


def analyze(cast, report, **values):
    cast.contractor.api(f"failures/{report.pk}/", ANALYSIS | {"mode": "Joint"} | values, "PATCH")
    for state in ("verified", "analyzed"):
        assert move(cast.contractor, report, state).json()["state"] == state
    report.refresh_from_db()


def fix(cast, report, date, **incorporation):
    action = cast.contractor.api("actions/", {"mode": report.mode_id, "description": "Stake it"}).json()
    assert (
        cast.contractor.api("incorporations/", {"action": action["id"], "date": date} | incorporation).status_code
        == 201
    )
    return action


def is_recurrence(report):
    return FailureReport.objects.get(pk=report.pk).recurrence_of is not None


def standing(cast, report):
    return cast.results("fixes")["Receiver"]["modes"][str(report.mode_id)]


def test_each_step_asks_for_what_it_needs(cast, report):
    assert set(move(cast.contractor, report, "verified").json()) == {"confirmed", "severity"}
    assert "The next step is “Verified”" in move(cast.contractor, report, "analyzed").text
    analyze(cast, report)
    assert "No corrective action" in move(cast.contractor, report, "action_assigned").text


def test_a_step_has_an_owner_and_a_due_date(cast, report):
    assert move(cast.staff, report, "reported", owner="competitor").status_code == 400
    moved = move(cast.staff, report, "reported", owner="contractor", due_on="2026-01-09").json()
    assert (moved["owner"], moved["due_on"]) == ("contractor", "2026-01-09")
    assert "Overdue since 2026-01-09" in cast.contractor.get("/").text


def test_only_the_office_closes_and_only_with_a_cause_and_a_fix_or_a_reason(cast, report):
    assert set(move(cast.staff, report, "closed").json()) == {"cause", "no_fix_reason"}
    analyze(cast, report)
    assert move(cast.contractor, report, "closed", no_fix_reason="Isolated").status_code == 403
    assert move(cast.staff, report, "closed", no_fix_reason="Isolated").json()["state"] == "closed"
    assert "reopen" in cast.contractor.api(f"failures/{report.pk}/", {"unit_hours": 99}, "PATCH").text
    assert cast.staff.api(f"failures/{report.pk}/", {"cause": ""}, "PATCH").status_code == 400


def test_the_state_cannot_be_written_directly(cast, report):
    assert cast.contractor.api(f"failures/{report.pk}/", {"state": "closed"}, "PATCH").json()["state"] == "reported"


def test_a_return_and_a_reopening_need_a_comment_that_the_timeline_keeps(cast, report):
    analyze(cast, report)
    assert "Say why" in move(cast.staff, report, "verified").text
    move(cast.staff, report, "verified", comment="Which joint?")
    latest = cast.contractor.api(f"failures/{report.pk}/history/").json()["results"][0]
    assert (latest["action"], latest["reason"]) == ("Analyzed → Verified", "Which joint?")
    move(cast.staff, report, "closed", no_fix_reason="Isolated")
    assert move(cast.staff, report, "analyzed", comment="It is back").json()["no_fix_reason"] == ""


def test_a_red_flag_needs_a_manager_and_a_new_rating_needs_one_again(cast, report):
    analyze(cast, report, impact=2, understanding=3)
    url = f"failures/{report.pk}/"
    assert "a manager must approve" in move(cast.staff, report, "closed", no_fix_reason="Waived").text
    assert cast.contractor.api(url, {"impact": 1}, "PATCH").status_code == 400
    assert cast.staff.api(url + "approve/", {"reason": "Fine"}).status_code == 403
    assert cast.manager.api(url + "approve/", {"reason": "Accepted"}).json()["approved_by"] == "manager"
    assert cast.staff.api(url, {"impact": 3}, "PATCH").json()["approved_by"] is None
    cast.manager.api(url + "approve/", {"reason": "Accepted again"})
    assert move(cast.staff, report, "closed", no_fix_reason="Waived").status_code == 200


def test_a_duplicate_is_left_out_until_it_is_reopened(cast, article, report):
    twin = cast.failure(article, 10)
    assert move(cast.staff, twin, "duplicate", duplicate_of=twin.pk).status_code == 400
    move(cast.staff, twin, "duplicate", duplicate_of=report.pk)
    assert (cast.growth()["failures"], cast.growth()["left_out"]) == (1, {"marked duplicate": 1})
    move(cast.staff, twin, "reported", comment="A second unit")
    assert cast.growth()["failures"] == 2


def test_hours_since_the_fix_verify_it_at_one_predicted_mtbf(cast, article, report):
    analyze(cast, report)
    fix(cast, report, "2026-02-07")  # 21 of February's 28 days are left: 210 h
    assert (standing(cast, report)["state"], standing(cast, report)["hours"]) == ("incorporated", 210)
    move(cast.contractor, report, "action_assigned")
    move(cast.contractor, report, "action_implemented")
    assert "210 h have been run" in move(cast.staff, report, "fix_verified").text

    cast.staff.api("hours/", {"test": "RGT-1", "item": "Receiver", "serial": "A", "date": "2026-03-31", "hours": 90})
    assert standing(cast, report)["state"] == "verified"
    assert "is verified" in cast.contractor.get("/notifications/").text
    assert [move(cast.staff, report, state).status_code for state in ("fix_verified", "closed")] == [200, 200]


def test_only_serials_with_the_fix_earn_hours_or_can_recur(cast, article, report):
    other = cast.article("B", log={"2026-01-31": 50, "2026-02-28": 40})
    analyze(cast, report)
    fix(cast, report, "2026-01-31", serials="B")
    assert not is_recurrence(cast.failure(article, 200, "2026-02-10", mode=report.mode))
    assert standing(cast, report)["hours"] == 40
    assert is_recurrence(cast.failure(other, 60, "2026-02-10", mode=report.mode))


def test_a_recurrence_reopens_the_mode_until_a_new_action(cast, article, report):
    analyze(cast, report)
    fix(cast, report, "2026-01-10")
    move(cast.contractor, report, "action_assigned")
    cast.failure(article, 200, "2026-02-10", mode=report.mode)
    report.refresh_from_db()
    assert (standing(cast, report)["state"], report.state) == ("recurred", "analyzed")
    assert "needs a new action" in move(cast.contractor, report, "action_assigned").text
    fix(cast, report, "2026-02-20")
    assert standing(cast, report)["state"] == "incorporated"


def test_a_contractor_cannot_verify_its_own_fix_or_take_a_report_out_of_its_test(cast, report):
    analyze(cast, report)
    action = fix(cast, report, "2026-02-27")
    assert cast.contractor.api(f"actions/{action['id']}/", {"verification_hours": 1}, "PATCH").status_code == 400
    assert cast.contractor.api(f"failures/{report.pk}/", {"test": None}, "PATCH").status_code == 400


def test_a_modes_reports_can_move_together(cast, article, report):
    second = cast.failure(article, 20, "2026-01-07")
    for each in (report, second):
        analyze(cast, each)
    fix(cast, report, "2026-01-10")
    move(cast.contractor, report, "action_assigned", with_mode=True)
    assert set(FailureReport.objects.values_list("state", flat=True)) == {"action_assigned"}


@pytest.mark.parametrize("to", ["reported", "verified", "closed", "duplicate"])
def test_a_step_form_keeps_the_comment_when_it_is_refused(cast, report, to):
    page = cast.staff.page(f"failures/{report.pk}/move/?to={to}", {"comment": "KEEP-ME", "next_due": "x"})
    assert "KEEP-ME" in page.text
