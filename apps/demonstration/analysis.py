"""Decides each approved demonstration from the stored hours and scored failures."""

import math
from collections import Counter
from collections.abc import Collection, Iterator

from apps.accounts.models import Role
from apps.analyses.kinds import AnalysisKind, Findings, Json, Subject
from apps.analyses.models import Analysis
from apps.core.wording import amount, count, estimate, fold, listing
from apps.demonstration.figures import decision_figures, replay
from apps.demonstration.models import Demonstration
from apps.fracas.article_meters import day_number
from apps.fracas.counting import UNSETTLED, left_out
from apps.fracas.evidence import gather_evidence, iso
from apps.fracas.models import FailureReport
from apps.fracas.placement import Placed, Placement
from apps.notifications.services import notify
from apps.programs.models import Program
from apps.programs.tree import ItemTree
from relmath.demonstration.plans import Plan
from relmath.patterns import PATTERN_FAILURES, is_pattern_failure


def subjects(program: Program, test_ids: Collection[int] | None) -> Iterator[Subject]:
    locked = Demonstration.objects.filter(program=program, approved_at__isnull=False)
    attempts = list(locked if test_ids is None else locked.filter(test__in=test_ids))
    tree = ItemTree.of(program) if attempts else ItemTree([])
    return (Subject(each.test_id, each.item_id, tree.subtree(each.item_id), str(each.pk)) for each in attempts)


def gather_attempt(attempt: Demonstration) -> Json:
    evidence, plan = gather_evidence(attempt.test, attempt.item), attempt.as_plan()
    later = attempt.test.demonstrations.filter(
        item=attempt.item, attempt__gt=attempt.attempt, approved_at__isnull=False
    )
    restart = later.order_by("attempt").first()
    reports = FailureReport.objects.filter(pk__in=[each["id"] for each in evidence["failures"]]).order_by("pk")
    return evidence | {
        "plan": [plan.name, plan.ratio, plan.accept, plan.reject, plan.nominal_risks],
        "lower_test_mtbf": attempt.lower_test_mtbf,
        "predicted_mtbf": attempt.item.predicted_mtbf,
        "confidence": attempt.program.confidence,
        "from": iso(attempt.starts_on),
        "until": iso(restart.starts_on) if restart else None,
        "approved_late": attempt.approved_late,
        "kinds": {str(pk): part or mode for pk, part, mode in reports.values_list("pk", "failed_part", "mode__name")},
    }


class Attempt:
    """The part of a test's hours and failures that falls to one attempt, on a clock that starts with it."""

    def __init__(self, inputs: Json) -> None:
        self.inputs, self.placement = inputs, Placement(inputs)
        self.start, stop = (
            self._hours_before(inputs["from"], 0.0),
            self._hours_before(inputs["until"], self.placement.hours),
        )
        self.hours = max(stop - self.start, 0.0)
        waiting = [Placed(each, self.placement.hours, math.inf, "date") for each in self.placement.waiting]
        self.failures = [each for each in self.placement.failures + waiting if self._holds(each, stop)]

    def _hours_before(self, date: str | None, otherwise: float) -> float:
        return self.placement.clock.at(day_number(date) - 1) if date and self.placement.is_dated else otherwise

    def _holds(self, placed: Placed, stop: float) -> bool:
        if placed.failure["date"]:
            return self.covers(placed.failure)
        return (placed.latest > self.start or not self.inputs["from"]) and placed.earliest <= stop

    def covers(self, failure: Json) -> bool:
        return not failure["date"] or (self.inputs["from"] or "") <= failure["date"] < (self.inputs["until"] or "9")

    def times(self, side: str, failures: list[Placed] | None = None) -> list[float]:
        """Each failure at its earliest or its latest."""
        times = (
            max(getattr(each, side) - self.start, 0.0) for each in (self.failures if failures is None else failures)
        )
        return [min(time, self.hours) for time in times if time < math.inf]


def compute(inputs: Json) -> Findings:
    plan, lower_test_mtbf, attempt = Plan(*inputs["plan"]), inputs["lower_test_mtbf"], Attempt(inputs)

    def outcome(side: str, failures: list[Placed] | None = None) -> str:
        return replay(plan, lower_test_mtbf, attempt.times(side, failures), attempt.hours).outcome

    in_order = sorted(attempt.failures, key=lambda each: each.latest)
    figures = decision_figures(plan, lower_test_mtbf, attempt.times("latest"), attempt.hours, inputs["confidence"])
    warnings = figures["warnings"] + attempt.placement.warnings
    vague = [each.failure["label"] for each in in_order if not each.is_exact]
    if (worst := outcome("earliest")) != figures["decision"]:
        summary = (
            f"No decision can be given. The hours of {listing(vague)} are not known, and the order matters: "
            f"it is “{worst}” at their earliest and “{figures['decision']}” at their latest. Enter the unit hours."
        )
        figures |= {"decision": "undetermined", "summary": summary} | dict.fromkeys(
            ("decided_at_hours", "next", "mtbf", "lower", "upper")
        )
    elif vague:
        warnings.append(
            f"The hours of {listing(vague)} are not known. "
            "That does not change the decision, but each is drawn at its latest."
        )
    if (inputs["from"] or inputs["until"]) and attempt.placement.is_logged and not attempt.placement.is_dated:
        figures |= {
            "decision": "undetermined",
            "summary": "The hours have no dates, so they cannot be divided between the attempts.",
        }
    if inputs["until"] and figures["decision"] == "continue":
        summary = (
            f"Stopped for a restart on {inputs['until']}, "
            f"undecided after {amount(attempt.hours)} h with {count(figures['failures'], 'failure')}."
        )
        figures |= {"decision": "stopped", "summary": summary, "next": None}
    if inputs["approved_late"]:
        warnings.append(
            "The plan was approved after the test had begun, "
            "so its risks hold only if it was chosen without regard to the results."
        )

    settled = [each for each in in_order if each.failure["scoring"] not in UNSETTLED]
    without = outcome("latest", settled)
    figures |= {
        "warnings": warnings,
        "unsettled": len(in_order) - len(settled),
        "decision_if_nonrelevant": without if without != outcome("latest") else None,
        "left_out": left_out(each["scoring"] for each in inputs["excluded"] if attempt.covers(each)),
        "validity": list(_validity(attempt)),
        "reports": [{name: each.failure[name] for name in ("id", "label", "date", "scoring")} for each in in_order],
        "logged_to": attempt.placement.logged_to,
        "time_basis": "Combined operating hours in this attempt",
    }
    return Findings(figures)


def _validity(attempt: Attempt) -> Iterator[str]:
    """Reasons to doubt the test, which never change its decision."""
    kinds, predicted = attempt.inputs["kinds"], attempt.inputs["predicted_mtbf"]
    names = [name for each in attempt.failures if (name := kinds[str(each.failure["id"])])]
    spelling = {fold(name): name for name in names}
    for key, number in Counter(map(fold, names)).items():
        if predicted and attempt.hours and is_pattern_failure(number, attempt.hours, predicted):
            yield (
                f"Pattern failure: {number} of “{spelling[key]}”, "
                f"more than the whole item’s predicted MTBF of {estimate(predicted)} h allows."
            )
        elif number >= PATTERN_FAILURES:
            yield (
                f"Possible pattern failure: {number} of “{spelling[key]}”. The plan assumes a mix of unrelated causes."
            )
    if thin := attempt.placement.thin_articles():
        yield (
            "Under half the average hours of an article: "
            f"{listing([f'{serial} ({amount(run)} h)' for serial, run in thin.items()])}."
        )


def announce(analysis: Analysis, figures: Json) -> None:
    attempt = Demonstration.objects.get(pk=analysis.part)
    if attempt.signed_at:
        # The key keeps each further entry of hours from raising a notice of its own.
        text, key = (
            f"The records behind the signed decision on {attempt} have changed. The decision stands.",
            f"changed:{figures['decision']}:{len(figures['reports'])}",
        )
    elif figures["decision"] in ("accept", "reject"):
        text, key = f"{attempt} has reached “{figures['decision']}”, and awaits signature.", figures["decision"]
    else:
        return
    url = attempt.get_absolute_url()
    notify(
        analysis.program,
        item_id=analysis.item_id,
        text=text,
        url=url,
        roles=list(Role),
        key=f"demonstration:{attempt.pk}:{key}",
    )


DEMONSTRATION = AnalysisKind(
    name="demonstration",
    version=1,
    subjects=subjects,
    gather=lambda analysis: gather_attempt(Demonstration.objects.get(pk=analysis.part)),
    compute=compute,
    published=announce,
)
