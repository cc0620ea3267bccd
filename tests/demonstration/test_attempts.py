import pytest


class Qualification:
    """Plan IIID at 100 h: accepts at 440, 579 and 718 h with 0, 1 and 2 failures, and rejects 3 by 70 h."""

    def __init__(self, cast):
        self.cast, self.test = cast, cast.add_test("RQT", kind="demonstration")
        self.url = self.plan()
        self.article = cast.article("A", test=self.test, log={"2026-01-31": 300, "2026-02-28": 200})

    def plan(self, **terms):
        draft = self.cast.staff.api(
            "demonstrations/", {"test": "RQT", "item": "Receiver", "plan": "IIID", "lower_test_mtbf": 100} | terms
        )
        url = f"demonstrations/{draft.json()['id']}/"
        assert self.cast.manager.api(url + "approve/", {"reason": "Agreed"}).status_code == 200
        return url

    @property
    def result(self):
        return self.cast.results("demonstration")["RQT"]["items"]["Receiver"]

    def sign(self, result=None):
        return self.cast.staff.api(
            self.url + "sign/", {"reason": "Witnessed", "result": result or self.result["result"]}
        )


@pytest.fixture
def rqt(cast):
    return Qualification(cast)


def test_an_approved_plan_is_locked(cast, rqt):
    assert "locked" in cast.staff.api(rqt.url, {"lower_test_mtbf": 50}, "PATCH").text


def test_an_unscored_failure_counts_and_the_result_says_that_it_matters(cast, rqt):
    report = cast.failure(rqt.article, 100)
    assert (rqt.result["decision"], rqt.result["decision_if_nonrelevant"]) == ("continue", "accept")
    assert rqt.sign().status_code == 400
    cast.staff.api(f"failures/{report.pk}/scores/", {"reason": "handling"})
    assert (rqt.result["decision"], rqt.result["decided_at_hours"]) == ("accept", 440)


def test_a_date_alone_gives_no_decision_when_the_order_matters(cast, rqt):
    report = cast.failure(rqt.article, date="2026-02-10")
    assert (rqt.result["decision"], "F-0001" in rqt.result["summary"]) == ("undetermined", True)
    cast.staff.api(f"failures/{report.pk}/", {"date": "2026-01-10"}, "PATCH")
    assert rqt.result["decision"] == "continue"


def test_a_signed_decision_stands_and_a_later_change_raises_a_notice(cast, rqt):
    assert rqt.sign().json()["decision"] == "accept"
    cast.failure(rqt.article, 100)
    assert rqt.result["decision"] == "continue"
    page = cast.manager.page(rqt.url).text
    assert "Accept: decided at 440 h with 0 failures" in page
    assert "They would now give “continue”" in page
    assert "have changed" in cast.staff.get("/notifications/").text


def test_what_was_read_before_a_change_cannot_be_signed(cast, rqt):
    read = rqt.result["result"]
    cast.failure(rqt.article, 100)  # the worker has not caught up
    assert rqt.sign(read).status_code == 409


def test_a_restart_keeps_the_earlier_attempt_and_counts_from_its_own_date(cast, rqt):
    for hours in (10, 20, 30):
        cast.failure(rqt.article, hours, "2026-01-03", failed_part="U7")
    assert "pattern failure: 3 of “U7”" in rqt.result["validity"][0]
    assert (
        cast.staff.api(
            "demonstrations/", {"test": "RQT", "item": "Receiver", "plan": "IIID", "lower_test_mtbf": 100}
        ).status_code
        == 400
    )
    rqt.plan(starts_on="2026-02-01", rationale="U7 replaced")
    assert (rqt.result["decision"], rqt.result["hours"], rqt.result["failures"]) == ("continue", 200, 0)
    assert "approved after the test had begun" in rqt.result["warnings"][-1]
    assert "Reject: decided at 30 h" in cast.staff.page(rqt.url).text


def test_the_contracts_own_table_is_used_as_entered(cast):
    test = cast.add_test("RQT", kind="demonstration")
    form = {
        "test": test.pk,
        "item": cast.receiver.pk,
        "plan": "contract",
        "lower_test_mtbf": 100,
        "discrimination_ratio": 2,
    }
    form |= {"boundaries.reject": ["", "", "2", ""], "boundaries.accept": ["1.5", "2.5", "", ""]}
    assert "might never end" in cast.staff.page("demonstrations/add/", form).text
    saved = cast.staff.page("demonstrations/add/", form | {"boundaries.reject": ["", "", "2.5", ""]}, follow=True)
    assert saved.context["record"].as_plan().accept == [1.5, 2.5, None]
