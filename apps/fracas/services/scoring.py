"""A contractor proposes and may dispute. Only the program office decides."""

from collections.abc import Iterator, Sequence

from apps.accounts.access import Access, Right
from apps.accounts.models import Role
from apps.analyses.staleness import ANYTHING, inputs_changed
from apps.core.problems import Problem, Refused
from apps.core.wording import fold
from apps.fracas.models import FailureReport, RuleSet, Score, State
from apps.fracas.models.scoring import RELEVANT_REASONS, STANDARD_RULES
from apps.fracas.notices import tell
from apps.fracas.services.reports import results_follow
from apps.programs.records.storing import check, store, stored_versions, unique, usable, writing

FACILITY_REASONS = ("instrumentation", "facility_overstress", "prime_power")


def rule_sets_save(access: Access, rule_sets: Sequence[RuleSet]) -> None:
    with writing(access, Right.MANAGE):
        stored, others = stored_versions(access, rule_sets), [*access.live(RuleSet), RuleSet(pk=0, name=STANDARD_RULES)]
        check(rule_sets, unique(rule_sets, others, lambda rules: fold(rules.name), "name", "That name is taken."))
        store(access, rule_sets, stored)
        inputs_changed(access.program, ANYTHING)


def rules_of(report: FailureReport) -> RuleSet | None:
    return report.test.rule_set if report.test else None


def score_of(report: FailureReport, rule_set: RuleSet | None, *, decision: bool) -> Score | None:
    return report.scores.filter(rule_set=rule_set, is_decision=decision, voided_at=None).first()


def score_give(
    access: Access,
    report: FailureReport,
    rule_set: RuleSet | None,
    *,
    reason: str,
    chargeable_to: str = "",
    note: str = "",
) -> Score:
    """From the office a decision, which also settles any dispute. From a contractor a proposal."""
    with writing(access, Right.REPORT):
        deciding = access.has(Right.MANAGE)
        if not deciding and score_of(report, rule_set, decision=True):
            raise Refused("The program office has already decided. You can dispute its decision.")
        score = score_of(report, rule_set, decision=deciding) or Score(
            report=report, rule_set=rule_set, is_decision=deciding
        )
        score.reason, score.relevant, score.note, score.dispute = reason, reason in RELEVANT_REASONS, note, ""
        score.chargeable_to = chargeable_to or _usual_party(reason)
        _save(access, score)
        if deciding:
            tell(access, report, f"{report} is scored under {score.rules_name}. {score}.", Role.CONTRACTOR)
        return score


def score_dispute(access: Access, report: FailureReport, rule_set: RuleSet | None, objection: str) -> Score:
    with writing(access, Right.REPORT):
        score = score_of(report, rule_set, decision=True)
        if score is None:
            raise Refused("There is no decision to dispute yet. Propose a score instead.")
        score.dispute = objection
        _save(access, score)
        tell(access, report, f"The score of {report} under {score.rules_name} is disputed.", Role.STAFF)
        return score


def _usual_party(reason: str) -> str:
    if reason in RELEVANT_REASONS:
        return Score.Party.SUPPLIER
    return Score.Party.FACILITY if reason in FACILITY_REASONS else Score.Party.NOBODY


def _save(access: Access, score: Score) -> None:
    stored = stored_versions(access, [score])
    check([score], usable(access, [score], "report", "rule_set"), _unsound(score))
    store(access, [score], stored)
    if score.is_decision:
        results_follow(access, [score.report])


def _unsound(score: Score) -> Iterator[Problem]:
    if score.report.state == State.DUPLICATE:
        yield Problem("A duplicate is not scored. Score the report that stands.")
    if score.reason == "excluded" and not score.note.strip():
        yield Problem("Name the clause that excludes it.", "note")
