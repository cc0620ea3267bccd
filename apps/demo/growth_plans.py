"""Gives the radar and its LRUs growth plans that end at their requirements."""

from apps.demo import radar
from apps.demo.equipment import Demo
from apps.demo.growth_tests import RADAR_TEST
from apps.growth.models import GrowthPlan
from apps.growth.plans.services import plan_approve, plans_save
from apps.programs.models import Test

PLANNED_HOURS = 16_000


def load_growth_plans(demo: Demo) -> None:
    test = demo.staff.live(Test).get(name=RADAR_TEST)

    def approve(name: str, rationale: str, *, fitted: int = 1, **terms: object) -> None:
        item = demo.items[name]
        usual = {"alpha": 0.35, "test_hours": PLANNED_HOURS * fitted, "start_hours": 500, "articles": 4 * fitted}
        plan = GrowthPlan(
            test=test,
            item=item,
            rationale=rationale,
            goal_mtbf=item.required_mtbf,
            predicted_mtbf=item.predicted_mtbf,
            **(usual | terms),
        )
        plans_save(demo.staff, [plan])
        plan_approve(demo.manager, plan, "Simulated approval.")

    for lru in radar.LRUS:
        threshold = [{"name": "Mid-test review", "hours": 8000 * lru.quantity, "threshold": 0.5 * lru.required_mtbf}]
        approve(
            lru.name,
            "Simulated.",
            fitted=lru.quantity,
            milestones=threshold,
            alpha=0.35 if lru.growth_rate > 0.15 else 0.2,
        )
    approve(radar.SYSTEM, "Simulated: the plan at contract award.", alpha=0.45, test_hours=9000, start_hours=100)
    approve(
        radar.SYSTEM,
        "Simulated: re-planned for a slower rate, with a block of delayed fixes.",
        start_hours=100,
        alpha=0.3,
        phases=[{"name": "phase 1", "end_hours": 4000, "alpha": None, "jump": 1.15}],
        milestones=[
            {"name": "CDR", "hours": 4000, "threshold": 35},
            {"name": "TRR", "hours": 14000, "threshold": 60},
        ],
    )
