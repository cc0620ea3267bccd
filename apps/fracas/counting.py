"""Which reports count. Every analysis asks here, so that all of them follow the scoring."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, Literal

from django.db.models import BigIntegerField, Case, CharField, OuterRef, Q, QuerySet, Subquery, Value, When
from django.db.models.functions import Coalesce

from apps.core.status import Status
from apps.fracas.models import FailureReport, RuleSet, Score, State

SCORINGS = {
    "unscored": Status("Unscored", "unknown"),
    "disputed": Status("Disputed", "watch"),
    "relevant": Status("Relevant"),
    "nonrelevant": Status("Nonrelevant"),
    "not_chargeable": Status("Not chargeable"),
    "duplicate": Status("Duplicate"),
}
UNSETTLED = ("unscored", "disputed")  # these count, until the office says otherwise
LEFT_OUT = {
    "nonrelevant": "scored nonrelevant",
    "not_chargeable": "not chargeable to the supplier",
    "duplicate": "marked duplicate",
}

Rules = RuleSet | None | Literal["own"]  # None is the standard rules; "own" those of each report's test


def scores_under(rules: Rules) -> QuerySet[Score]:
    """For a subquery: the outer report's live scores under these rules."""
    wanted: Any = Coalesce(OuterRef("test__rule_set"), 0) if rules == "own" else rules.pk if rules else 0
    scores = Score.objects.filter(report=OuterRef("pk"), voided_at=None).order_by()
    return scores.alias(rules=Coalesce("rule_set", 0, output_field=BigIntegerField())).filter(rules=wanted)


def with_scoring(reports: QuerySet[FailureReport], rules: Rules = "own") -> QuerySet[Any]:
    """Gives each report a `scoring`, one of SCORINGS."""
    decided = Case(
        When(~Q(dispute=""), then=Value("disputed")),
        When(relevant=False, then=Value("nonrelevant")),
        When(Q(rule_set__supplier_only=True) & ~Q(chargeable_to=Score.Party.SUPPLIER), then=Value("not_chargeable")),
        default=Value("relevant"),
    )
    decision = scores_under(rules).filter(is_decision=True).annotate(scoring=decided).values("scoring")[:1]
    scoring = Case(
        When(state=State.DUPLICATE, then=Value("duplicate")),
        default=Coalesce(Subquery(decision), Value("unscored")),
        output_field=CharField(),
    )
    return reports.annotate(scoring=scoring)


def counted(reports: QuerySet[FailureReport], rules: Rules = "own") -> QuerySet[Any]:
    return with_scoring(reports.filter(voided_at=None), rules).exclude(scoring__in=list(LEFT_OUT))


def left_out(scorings: Iterable[str]) -> dict[str, int]:
    """How many were left out, by reason in words."""
    return dict(Counter(LEFT_OUT[scoring] for scoring in scorings if scoring in LEFT_OUT))
