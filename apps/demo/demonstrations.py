"""Two qualification tests: one accepted and signed, and one still running."""

from apps.analyses.refresh import refresh_analysis
from apps.demo import radar
from apps.demo.equipment import Demo
from apps.demo.growth_tests import failures_at, file_reports, run_articles
from apps.demonstration import services
from apps.demonstration.models import Demonstration
from apps.fracas.services.scoring import score_give
from apps.programs.models import Test
from apps.programs.services import tests_save

# Item, plan, lower test MTBF, serials, periods, and the combined hours of its failures.
QUALIFICATIONS = (
    ("Signal processor", "XIVD", 350, ["SP-011", "SP-012", "SP-013"], 6, [410.0, 1630.0, 2380.0]),
    ("Receiver", "IIID", 450, ["RX-021", "RX-022", "RX-023"], 6, [520.0, 1900.0, 2610.0]),
)


def load_demonstrations(demo: Demo) -> None:
    for name, plan, lower_test_mtbf, serials, periods, hours in QUALIFICATIONS:
        item, test = (
            demo.items[name],
            Test(name=f"{name} qualification", kind=Test.Kind.DEMONSTRATION, description="Simulated."),
        )
        tests_save(demo.staff, [test])
        attempt = Demonstration(test=test, item=item, plan=plan, lower_test_mtbf=lower_test_mtbf)
        services.demonstrations_save(demo.staff, [attempt])
        services.demonstration_approve(demo.manager, attempt, "Simulated approval.")

        reports = list(
            failures_at(test, run_articles(demo, test, item, serials, demo.period_ends(periods)), item, hours)
        )
        for report, mode in zip(reports, next(lru for lru in radar.LRUS if lru.name == name).modes, strict=True):
            report.description = mode.symptom
        file_reports(demo, reports)
        for report in reports if plan == "XIVD" else reports[:-1]:
            score_give(demo.staff, report, None, reason="design")
        if plan == "XIVD" and (analysis := attempt.current_analysis()):
            refresh_analysis(analysis)
            analysis.refresh_from_db()
            services.demonstration_sign(demo.staff, attempt, "Simulated signature.", analysis.result_id or 0)
