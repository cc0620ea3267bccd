"""Reads what a growth analysis needs from the records."""

from typing import Any

from django.db.models import Max

from apps.analyses.kinds import Json
from apps.analyses.models import Analysis
from apps.fracas.evidence import gather_evidence, iso
from apps.fracas.fixes import current_fixes
from apps.fracas.models import FailureMode
from apps.programs.models import HoursEntry, Item, Test


def gather(analysis: Analysis) -> Json:
    test, item = analysis.test, analysis.item
    assert test is not None
    evidence = gather_evidence(test, item)
    kinds = {article["item"] for article in evidence["articles"] if article["fitted"]}
    if item is None:
        # The test as a whole has a requirement only when it tests one kind of item.
        kinds = kinds or set(test.failures.filter(voided_at=None).values_list("item", flat=True))
        item = Item.objects.get(pk=min(kinds)) if len(kinds) == 1 else None
    plans = list(test.growth_plans.filter(item=item, approved_at__isnull=False).order_by("number")) if item else []
    return evidence | {
        "confidence": analysis.program.confidence,
        "required_mtbf": item.required_mtbf if item else None,
        "mixed": item is None and len(kinds) > 1,
        "is_growth_test": test.kind == Test.Kind.GROWTH,
        "ends_on": iso(test.ends_on),
        **{name: getattr(test, name) for name in Test.growth_options},
        "modes": _modes({each["mode"] for each in evidence["failures"] + evidence["excluded"]}, test),
        # The plan in force comes last, after the original if there has been a re-plan.
        "plans": [plan.terms() | {"id": plan.pk, "number": plan.number} for plan in plans[:1] + plans[1:][-1:]],
    }


def _modes(ids: set[Any], test: Test) -> Json:
    """A fix that has not held, or that went in after the test's last hours, has done nothing for this test."""
    last = HoursEntry.objects.filter(article__test=test, voided_at=None).aggregate(last=Max("date"))["last"]
    modes = FailureMode.objects.filter(pk__in=ids - {None}).order_by("pk")
    fixes = current_fixes(modes)
    found = {}
    for mode in modes:
        fix = fixes.get(mode.pk) or {"incorporations": [], "recurrences": True}
        fixed_on = min((date for date, _ in fix["incorporations"]), default=None)
        is_in = fixed_on is not None and (last is None or fixed_on < last.isoformat())
        found[str(mode.pk)] = {
            "name": mode.name,
            "origin": mode.origin,
            "fix": "none" if fix["recurrences"] else "incorporated" if is_in else "delayed",
            "fixed_on": fixed_on,
            "accepted": fix.get("accepted", False),
            "effectiveness": fix.get("effectiveness"),
        }
    return found
