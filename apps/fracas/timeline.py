"""A report's edits, steps, scores, comments and files in one list."""

from dataclasses import replace

from apps.accounts.access import Access
from apps.fracas.models import Attachment, Comment, FailureReport, Score
from apps.programs.records.history import Revision, author, revisions


def timeline(access: Access, report: FailureReport) -> list[Revision]:
    events = [_as_step(revision) for revision in revisions(access, report)]
    since = events[-1].at if events else report.filed_at  # for a contractor, when the report became its own
    for comment in access.visible(Comment).filter(report=report).select_related("author"):
        events.append(Revision(comment.added_at, author(comment.author), "Commented", comment.text))
    for file in access.visible(Attachment).filter(report=report).select_related("author"):
        events.append(Revision(file.added_at, author(file.author), "Attached", file.name))
        if file.voided_at:
            events += [replace(revisions(access, file)[0], action=f"Withdrew {file.name}")]
    for row in Score.history.filter(report=report, history_date__gte=since).select_related("history_user", "rule_set"):
        score = row.instance
        if score.voided_at:
            action, text = "Score withdrawn", score.void_reason
        elif score.dispute:
            action, text = "Disputed the score", score.dispute
        else:
            action = "Scored" if score.is_decision else "Proposed a score"
            text = f"{score}; chargeable to {score.get_chargeable_to_display().lower()}. {score.note}"
        events.append(Revision(row.history_date, author(row.history_user), f"{action} ({score.rules_name})", text))
    return sorted(events, key=lambda event: event.at, reverse=True)


def _as_step(revision: Revision) -> Revision:
    step = next((change for change in revision.changes if change.field == "Step"), None)
    if step is None:
        return revision
    return replace(
        revision, action=f"{step.before} → {step.after}", changes=[each for each in revision.changes if each != step]
    )
