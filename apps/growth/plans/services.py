from collections.abc import Iterator, Sequence

from django.db.models import Max
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.analyses.staleness import Change, inputs_changed
from apps.core.problems import Problem, Refused
from apps.growth.calculators.planning import GROWTH_PLAN
from apps.growth.models import GrowthPlan
from apps.programs.records.storing import check, store, stored_versions, unchanged, usable, writing
from relmath.growth.planning import UNKNOWNS


def plans_save(access: Access, plans: Sequence[GrowthPlan]) -> None:
    """Drafts. A contractor may draft one for its own item."""
    with writing(access, Right.REPORT):
        stored = stored_versions(access, plans)
        if any(was.approved_at for was in stored.values()):
            raise Refused("An approved plan never changes, so that it stays on record. Re-plan instead.")
        check(
            plans, usable(access, plans, "test", "item"), unchanged(plans, stored, "test", "item"), _wrong_test(plans)
        )
        for plan in plans:
            solved = GROWTH_PLAN.answer_one(plan.terms())
            for name in UNKNOWNS:
                setattr(plan, name, float(f"{solved[name]:.7g}"))
            check([plan])
            if not plan.pk:
                versions = GrowthPlan.objects.filter(test=plan.test, item=plan.item)
                plan.number = versions.aggregate(last=Max("number", default=0))["last"] + 1
            store(access, [plan], stored)


def _wrong_test(plans: Sequence[GrowthPlan]) -> Iterator[Problem]:
    return (
        Problem("Only a growth or field test has a growth plan.", "test", plan)
        for plan in plans
        if not plan.test.tracks_growth
    )


def plan_approve(access: Access, plan: GrowthPlan, comment: str) -> None:
    """From now on the item is tracked against this version."""
    with writing(access, Right.OVERSEE):
        stored = stored_versions(access, [plan])
        if plan.test.growth_plans.filter(item=plan.item, number__gte=plan.number, approved_at__isnull=False).exists():
            raise Refused("This version, or a later one, is already approved.")
        plan.approved_by, plan.approved_at = access.user, timezone.now()
        store(access, [plan], stored, comment)
        inputs_changed(access.program, Change({plan.test_id}, {plan.item_id}))
