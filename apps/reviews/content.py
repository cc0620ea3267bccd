"""What a review holds: gathered from the records while it is a draft, and read from its baseline once frozen."""

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.fracas.evidence import iso
from apps.reviews.changes import changes_between
from apps.reviews.checklist import questions_for
from apps.reviews.models import ActionItem, Baseline, CriticalItem, Review
from apps.reviews.snapshot import logged_by_item, narrowed, take_snapshot


def content_of(access: Access, review: Review | None) -> Json:
    """With no review, the program as it stands."""
    if review and review.frozen_at:
        return narrowed(review.baseline.content, access)
    snapshot = take_snapshot(access)
    baselines = Baseline.objects.filter(review__program=access.program, review__voided_at=None)
    last = baselines.select_related("review").order_by("-review__frozen_at").first()
    earlier = last and narrowed(last.content, access)
    actions = access.live(ActionItem).select_related("item")
    return snapshot | {
        "logged": logged_by_item(access) or snapshot["logged"],
        "title": review.name if review else "Reliability status",
        "occasion": f"{review.get_kind_display()}, {review.date}" if review else "",
        "narrative": [{"item": None, "text": review.narrative}] if review and review.narrative else [],
        "checklist": checklist_of(review) if review else [],
        "since": earlier and earlier["taken_on"],
        "since_review": last and last.review.name,
        "changes": changes_between(earlier, snapshot) if earlier else [],
        "critical": [
            {
                "item": each.item_id,
                "name": each.item.name,
                "reason": each.reason,
                "control": each.control,
                "id": each.pk,
            }
            for each in access.live(CriticalItem).select_related("item")
        ],
        "actions": [
            {
                "item": each.item_id,
                "id": each.pk,
                "text": each.description,
                "owner": each.owner,
                "outcome": each.outcome,
            }
            | {"due_on": iso(each.due_on), "closed_on": iso(each.closed_on)}
            for each in actions
            if not each.closed_on or not earlier or each.closed_on.isoformat() >= earlier["taken_on"]
        ],
    }


def checklist_of(review: Review) -> list[Json]:
    answers = {
        key: rest for key, *rest in review.answers.filter(voided_at=None).values_list("question", "outcome", "evidence")
    }
    return [
        {"item": None, "key": question.key, "question": question.text}
        | dict(zip(("answer", "evidence"), answers.get(question.key, ("", "")), strict=True))
        for question in questions_for(review.kind)
    ]
