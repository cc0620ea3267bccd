from collections.abc import Iterator, Sequence

from django.db.models import Max
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.analyses.refresh import digest_of
from apps.analyses.staleness import Change, inputs_changed
from apps.core.problems import Conflict, Problem, Refused, refuse_any
from apps.demonstration.analysis import Attempt, gather_attempt
from apps.demonstration.figures import handbook_plan
from apps.demonstration.models import CONTRACT, DESIGNED, Demonstration
from apps.programs.models import Test
from apps.programs.records.storing import check, store, stored_versions, unchanged, usable, writing
from relmath.demonstration.design import design_fixed, design_sequential
from relmath.errors import MethodError


def demonstrations_save(access: Access, attempts: Sequence[Demonstration]) -> None:
    """Drafts."""
    with writing(access, Right.REPORT):
        stored = stored_versions(access, attempts)
        if any(was.approved_at for was in stored.values()):
            raise Refused("An approved plan is locked. After a redesign, restart the test as a new attempt.")
        check(attempts, usable(access, attempts, "test", "item"), unchanged(attempts, stored, "test", "item"))
        for attempt in attempts:
            _fill_in_plan(attempt)
            if not attempt.pk:
                others = attempt.test.demonstrations.filter(item=attempt.item)
                attempt.attempt = others.aggregate(last=Max("attempt", default=0))["last"] + 1
            refuse_any(() if attempt.voided_at else _misplaced(attempt))
            store(access, [attempt], stored)


def _fill_in_plan(attempt: Demonstration) -> None:
    asked = ("producer_risk", "consumer_risk", "discrimination_ratio")
    needed = asked if attempt.plan in DESIGNED else asked[2:] if attempt.plan == CONTRACT else ()
    refuse_any(Problem("This kind of plan needs it.", name) for name in needed if getattr(attempt, name) is None)
    try:
        if attempt.plan == CONTRACT:
            attempt.as_plan()
            return
        design = design_fixed if attempt.plan == "fixed" else design_sequential
        plan = (
            design(*(getattr(attempt, name) for name in asked))
            if attempt.plan in DESIGNED
            else handbook_plan(attempt.plan)
        )
    except MethodError as error:
        raise Refused(str(error), "boundaries" if attempt.plan == CONTRACT else "") from error
    if attempt.plan not in DESIGNED:
        attempt.plan, attempt.discrimination_ratio = plan.name, plan.ratio
        attempt.producer_risk, attempt.consumer_risk = plan.nominal_risks or (None, None)
    attempt.boundaries = [
        {"reject": reject, "accept": accept} for reject, accept in zip(plan.reject, plan.accept, strict=True)
    ]


def _misplaced(attempt: Demonstration) -> Iterator[Problem]:
    if attempt.test.kind != Test.Kind.DEMONSTRATION:
        yield Problem("Choose a test of the kind “demonstration”.", "test")
    earlier = (
        attempt.test.demonstrations.filter(item=attempt.item, approved_at__isnull=False).order_by("attempt").last()
    )
    if earlier is None:
        return
    if earlier.attempt > attempt.attempt:
        yield Problem("A later attempt is already approved.")
    if attempt.starts_on is None or (earlier.starts_on and attempt.starts_on <= earlier.starts_on):
        yield Problem("A restart needs the date from which it counts, later than the last attempt’s.", "starts_on")
    if not attempt.rationale.strip():
        yield Problem("Say what was redesigned.", "rationale")


def demonstration_approve(access: Access, attempt: Demonstration, comment: str) -> None:
    with writing(access, Right.OVERSEE):
        stored = stored_versions(access, [attempt])
        if attempt.approved_at:
            raise Refused("This plan is already approved.")
        refuse_any(Problem(problem.message) for problem in _misplaced(attempt))
        so_far = Attempt(gather_attempt(attempt))
        attempt.approved_by, attempt.approved_at = access.user, timezone.now()
        attempt.approved_late = bool(so_far.hours or so_far.failures)
        store(access, [attempt], stored, comment)
        inputs_changed(access.program, Change({attempt.test_id}, {attempt.item_id}))


def demonstration_sign(access: Access, attempt: Demonstration, comment: str, result_id: int) -> None:
    """Record the decision in the result that the signer read, provided that the records still give it."""
    with writing(access, Right.MANAGE):
        stored, analysis = stored_versions(access, [attempt]), attempt.current_analysis()
        if attempt.signed_at:
            raise Refused("This decision is already signed.")
        result = analysis.result if analysis else None
        if result is None or result.figures["decision"] not in ("accept", "reject"):
            raise Refused("Only a test that has reached accept or reject can be signed.")
        if result.pk != result_id or result.digest != digest_of(gather_attempt(attempt)):
            raise Conflict("The records have changed since you read the decision. Read it again before you sign.")
        attempt.decision, attempt.signed_result = result.figures["decision"], result
        attempt.signed_by, attempt.signed_at = access.user, timezone.now()
        store(access, [attempt], stored, comment)
