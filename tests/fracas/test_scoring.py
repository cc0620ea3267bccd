from apps.fracas.counting import counted
from apps.fracas.models import FailureReport, RuleSet


def score(person, report, reason, **values):
    return person.api(f"failures/{report.pk}/scores/", {"reason": reason} | values)


def test_a_proposal_changes_nothing_and_a_decision_does(cast, report):
    assert score(cast.contractor, report, "handling").json()["is_decision"] is False
    assert (cast.growth()["failures"], cast.growth()["unsettled"]) == (1, 1)
    score(cast.staff, report, "handling")
    assert (cast.growth()["failures"], cast.growth()["left_out"]) == (0, {"scored nonrelevant": 1})
    assert "You can dispute" in score(cast.contractor, report, "design").text


def test_a_disputed_report_counts_and_returns_to_the_queue_until_decided_again(cast, report):
    score(cast.staff, report, "handling")
    assert cast.staff.page("scoring/?after=0").status_code == 200
    cast.contractor.api(f"failures/{report.pk}/dispute/", {"reason": "It was not dropped"})
    assert cast.growth()["failures"] == 1
    assert "It was not dropped" in cast.staff.page("scoring/?after=0", follow=True).text
    score(cast.staff, report, "handling")
    assert cast.growth()["failures"] == 0


def test_one_report_scores_differently_under_two_rule_sets(cast, report):
    cast.staff.api("rule-sets/", {"name": "Warranty", "supplier_only": True})
    score(cast.staff, report, "design")
    score(cast.staff, report, "design", rule_set="Warranty", chargeable_to="government")
    assert (
        counted(FailureReport.objects.all(), None).count(),
        counted(FailureReport.objects.all(), RuleSet.objects.get()).count(),
    ) == (1, 0)
    cast.staff.api(f"tests/{cast.test.pk}/", {"rule_set": "Warranty"}, "PATCH")
    assert cast.growth()["left_out"] == {"not chargeable to the supplier": 1}


def test_a_resubmitted_file_leaves_the_score_and_the_analysis(cast, article):
    text = "report,test,item,serial,unit_hours,failed_part\nX-1,RGT-1,Receiver,A,10,\n"
    cast.load("failures", text, by=cast.contractor)
    report = FailureReport.objects.get()
    score(cast.staff, report, "handling")
    cast.staff.api(f"failures/{report.pk}/", {"failed_part": "U7"}, "PATCH")
    cast.load("failures", text.replace(",10,", ",12,"), by=cast.contractor)
    stored = cast.staff.api(f"failures/{report.pk}/").json()
    assert (stored["unit_hours"], stored["scoring"], stored["failed_part"]) == (12, "nonrelevant", "U7")


def test_a_report_that_moves_to_another_supplier_leaves_its_scores_and_comments_behind(cast, report):
    score(cast.contractor, report, "handling", note="PRIVATE")
    cast.contractor.api(f"failures/{report.pk}/comments/", {"text": "PRIVATE"})
    cast.staff.api(f"failures/{report.pk}/", {"item": "Antenna", "serial": None}, "PATCH")
    page = cast.competitor.get(report.get_absolute_url())
    assert (page.status_code, "PRIVATE" in page.text) == (200, False)
