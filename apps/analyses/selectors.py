"""Reading results. Nothing here computes one."""

from typing import Any

from django.db.models import QuerySet

from apps.accounts.access import Access
from apps.analyses.kinds import ANALYSES, Json, Subject
from apps.analyses.models import Analysis


def analyses_with_figures(access: Access, kind: str, *, series: bool = False) -> QuerySet[Analysis]:
    analyses = access.live(Analysis).filter(kind=kind).select_related("result", "test", "item")
    return analyses.defer("result__inputs", *([] if series else ["result__series"]))


def analysis_of(program_id: int, kind: str, subject: Subject) -> Analysis | None:
    """For a record that the caller has already been allowed to see."""
    found = Analysis.objects.filter(program=program_id, kind=kind, key=subject.key)
    return found.select_related("result").defer("result__inputs").first()


def as_json(analysis: Analysis) -> Json:
    state = {"stale": analysis.is_stale, "error": analysis.error or None}
    if (result := analysis.result) is None:
        return state
    made = {"result": result.pk, "computed_at": result.computed_at, "method_version": result.method_version}
    return result.whole | made | state


def current_results(access: Access) -> Json:
    """{kind: {test: result}}, with each item's result under the test's "items". Without a test, by item."""
    answer: dict[str, Any] = {}
    for kind in ANALYSES:
        by_name = answer[kind] = {}
        for analysis in analyses_with_figures(access, kind, series=True).order_by("pk"):
            entry = by_name.setdefault(str(analysis.test or analysis.item or _name(analysis)), {})
            if analysis.test and analysis.item:
                entry = entry.setdefault("items", {}).setdefault(str(analysis.item), {})
            entry.update(as_json(analysis))
    return answer


def _name(analysis: Analysis) -> str:
    """For an analysis of no test or item, the name that its result gives itself, or else the program's key."""
    return (analysis.result.figures.get("name") if analysis.result else None) or analysis.part or analysis.program.key
