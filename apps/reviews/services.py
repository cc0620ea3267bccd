from collections.abc import Iterator, Mapping, Sequence

from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.analyses import jobs
from apps.analyses.models import Analysis
from apps.analyses.refresh import stale_analyses
from apps.core.problems import Problem, Refused
from apps.programs.records.storing import check, store, stored_versions, unchanged, unique, usable, writing
from apps.reviews.baselines import seal
from apps.reviews.checklist import questions_for
from apps.reviews.content import content_of
from apps.reviews.models import ActionItem, Answer, Baseline, CriticalItem, Review
from apps.reviews.nominations import nominations
from apps.reviews.snapshot import result_ids

CHECK = "check"
FROZEN = "A frozen review cannot change. Add a new one."


def reviews_save(access: Access, reviews: Sequence[Review]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, reviews)
        if any(each.frozen_at for each in stored.values()):
            raise Refused(FROZEN)
        check(reviews)
        store(access, reviews, stored)


def review_freeze(access: Access, review: Review, comment: str) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, [review])
        if stored[review.pk].frozen_at:
            raise Refused("This review is already frozen.")
        if stale_analyses(access.program.pk).exists():
            raise Refused("The results are still catching up with the records. Freeze it again in a moment.")
        if access.live(Analysis).exclude(error="").exists():
            raise Refused("An analysis has failed, so its figures are out of date. Retry it from the dashboard first.")
        baseline = Baseline.objects.create(review=review, content=content_of(access, review))
        baseline.results.set(result_ids(baseline.content))
        baseline.digest = seal(baseline)
        baseline.save()
        review.frozen_at = timezone.now()
        store(access, [review], stored, comment)


def review_check(access: Access, review: Review) -> None:
    with writing(access, Right.OVERSEE):
        if not Baseline.objects.filter(review=review).update(checked_at=None):
            raise Refused("Only a frozen review can be checked.")
        jobs.enqueue(access.program, CHECK, access.user, review=review.pk)


def answers_save(access: Access, answers: Sequence[Answer]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, answers)
        others = access.live(Answer).filter(review__in={each.review_id for each in answers})
        check(
            answers,
            usable(access, answers, "review"),
            unchanged(answers, stored, "review", "question"),
            unique(
                answers, others, lambda each: (each.review_id, each.question), "question", "This already has an answer."
            ),
            _not_asked(access, answers),
        )
        store(access, answers, stored)


def _not_asked(access: Access, answers: Sequence[Answer]) -> Iterator[Problem]:
    reviews = access.live(Review).in_bulk({each.review_id for each in answers})
    for answer in answers:
        if (review := reviews.get(answer.review_id)) and review.frozen_at:
            yield Problem(FROZEN, record=answer)
        elif review and answer.question not in {each.key for each in questions_for(review.kind)}:
            yield Problem("This kind of review does not ask that.", "question", answer)


def checklist_save(access: Access, review: Review, given: Mapping[str, Mapping[str, str]]) -> None:
    """`given` has only the fields to change, by question, so that two people can share the list."""
    with writing(access, Right.MANAGE):
        known = {each.question: each for each in review.answers.filter(voided_at=None)}
        answers = [known.get(key) or Answer(review=review, question=key) for key in given]
        for answer in answers:
            for name, value in given[answer.question].items():
                setattr(answer, name, value)
        answers_save(access, answers)


def critical_items_save(access: Access, items: Sequence[CriticalItem]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, items)
        check(items, usable(access, items, "item"), unchanged(items, stored, "item"))
        store(access, items, stored)


def critical_items_nominate(access: Access) -> list[CriticalItem]:
    """One that was voided has been turned down, and is not nominated again."""
    with writing(access, Right.MANAGE):
        known = set(access.visible(CriticalItem).values_list("item", "nominated_as"))
        new = [each for each in nominations(access) if (each.item_id, each.nominated_as) not in known]
        critical_items_save(access, new)
    return new


def action_items_save(access: Access, actions: Sequence[ActionItem]) -> None:
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, actions)
        unexplained = (
            Problem("Say what was done.", "outcome", each) for each in actions if each.closed_on and not each.outcome
        )
        check(actions, usable(access, actions, "review", "item"), unexplained)
        store(access, actions, stored)
