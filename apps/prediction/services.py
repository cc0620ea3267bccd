from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from django.db.models import Max
from django.utils import timezone

from apps.accounts.access import Access, Right
from apps.accounts.models import Role
from apps.analyses.refresh import digest_of
from apps.analyses.staleness import Change, inputs_changed
from apps.core.problems import Problem, Refused, refuse_any
from apps.core.wording import fold, listing
from apps.notifications.services import notify
from apps.prediction.analysis import gather_prediction
from apps.prediction.designators import expand, suggest_type
from apps.prediction.lines import NUMBERS, WORDS
from apps.prediction.models import Arrangement, PartLine, Prediction, Submission
from apps.programs.models import Item
from apps.programs.records.storing import check, store, stored_versions, unchanged, unique, usable, writing
from apps.programs.services import items_save
from relmath.errors import MethodError
from relmath.prediction.rates import part_row
from relmath.prediction.redundancy import Group


def _parts_changed(access: Access, records: Sequence[PartLine | Arrangement | Prediction]) -> None:
    inputs_changed(access.program, Change(item_ids={record.item_id for record in records}, topic="parts"))


def parts_save(access: Access, lines: Sequence[PartLine]) -> None:
    """A line that cannot be rated yet is kept. It makes the prediction incomplete."""
    with writing(access, Right.REPORT):
        stored = stored_versions(access, lines)
        live = [line for line in lines if not line.voided_at]
        check(
            lines,
            usable(access, lines, "item"),
            unchanged(lines, stored, "item"),
            _count(access, lines),
            (problem for line in live for problem in _unsound(line)),
        )
        _suggest(access, live)
        store(access, lines, stored)
        _parts_changed(access, lines)


def _count(access: Access, lines: Sequence[PartLine]) -> Iterator[Problem]:
    """Takes each quantity from its designators, none of which may be used twice in an item."""
    saving, taken = {line.pk for line in lines}, defaultdict[int, set[str]](set)
    for pk, item, text in (
        access.live(PartLine)
        .filter(item__in={line.item_id for line in lines})
        .order_by()
        .values_list("pk", "item", "designators")
    ):
        taken[item].update(() if pk in saving else expand(text))
    for line in (line for line in lines if not line.voided_at):
        try:
            named = expand(line.designators)
        except Refused as refusal:
            yield Problem(refusal.problems[0].message, "designators", line)
            continue
        line.quantity = line.quantity or len(named) or 1
        if named and len(named) != line.quantity:
            yield Problem(f"There are {len(named)} designators, but the quantity is {line.quantity}.", "quantity", line)
        if twice := sorted(taken[line.item_id].intersection(named)):
            yield Problem(f"Already on another line of this item: {listing(twice)}.", "designators", line)
        taken[line.item_id].update(named)


def _unsound(line: PartLine) -> Iterator[Problem]:
    try:
        if line.part_type:
            part_row(line.part_type)
    except MethodError as error:
        yield Problem(str(error), "part_type", line)
    for name, value in line.inputs.items():
        if name not in NUMBERS and name not in WORDS:
            yield Problem(f"“{name}” is not an input of any stress model.", "inputs", line)
        elif not (
            isinstance(value, int | float) and -273 <= value < 1e12 if name in NUMBERS else isinstance(value, str)
        ):
            yield Problem(f"“{name}” must be a {'number' if name in NUMBERS else 'word'}.", "inputs", line)
        elif name in NUMBERS and value < 0 and not name.endswith("_C"):
            yield Problem(f"“{name}” cannot be negative.", "inputs", line)
    for name in ("rate", "rate_unit", "rate_source") if line.method == PartLine.Method.GIVEN else ():
        if not getattr(line, name):
            yield Problem("A rate from another source needs its value, its unit and its source.", name, line)


def _suggest(access: Access, lines: Sequence[PartLine]) -> None:
    """A part number keeps the type that was last confirmed for it, among the lists that the user can see."""
    untyped = [line for line in lines if not line.part_type and line.method != PartLine.Method.GIVEN]
    typed = access.live(PartLine).exclude(part_type="").exclude(part_number="").order_by("pk")
    known = {
        fold(number): rest
        for number, *rest in (typed.values_list("part_number", "part_type", "quality") if untyped else ())
    }
    for line in lines:
        line.suggested_type = ""
    for line in untyped:
        with suppress(KeyError):
            line.part_type, quality = known[fold(line.part_number)]
            line.quality = line.quality or quality
        line.suggested_type = "" if line.part_type else suggest_type(line.designators, line.description)


def _one_for_each_item(
    access: Access, records: Sequence[Arrangement] | Sequence[Prediction], *rules: Iterator[Problem]
) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, records)
        others = access.live(type(records[0]))
        check(
            records,
            usable(access, records, "item"),
            unchanged(records, stored, "item"),
            unique(records, others, lambda each: each.item_id, "item", "This item already has one."),
            *rules,
        )
        store(access, records, stored)
        _parts_changed(access, records)


def predictions_save(access: Access, predictions: Sequence[Prediction]) -> None:
    _one_for_each_item(access, predictions)


def arrangements_save(access: Access, arrangements: Sequence[Arrangement]) -> None:
    def impossible() -> Iterator[Problem]:
        for each in arrangements:
            try:
                Group(each.item.quantity, each.needed or each.item.quantity)
            except MethodError as error:
                yield Problem(f"{each.item.quantity} are fitted. {error}", "needed", each)

    _one_for_each_item(access, arrangements, impossible())


def submissions_save(access: Access, submissions: Sequence[Submission]) -> None:
    """A new one freezes the prediction as it stands. Voiding one withdraws or rejects it."""
    with writing(access, Right.REPORT):
        stored = stored_versions(access, submissions)
        if any(was.approved_at for was in stored.values()):
            raise Refused("An approved prediction never changes. Submit a new version.")
        refuse_any([*usable(access, submissions, "prediction"), *unchanged(submissions, stored, "prediction")])
        for submission in submissions:
            if is_new := not submission.pk:
                _freeze(submission)
            check([submission])
            store(access, [submission], stored)
            if is_new:
                text, url = f"{submission} awaits approval.", submission.get_absolute_url()
                notify(
                    access.program,
                    item_id=submission.prediction.item_id,
                    text=text,
                    url=url,
                    roles=[Role.STAFF],
                    skip=access.user,
                )


def _freeze(submission: Submission) -> None:
    analysis = submission.prediction.current_analysis()
    if (
        not analysis
        or not analysis.result
        or analysis.result.digest != digest_of(gather_prediction(submission.prediction))
    ):
        raise Refused("The prediction is still being brought up to date. Try again in a moment.")
    if not analysis.result.figures["complete"]:
        raise Refused(analysis.result.figures["summary"])
    if submission.prediction.submissions.filter(result=analysis.result, voided_at=None).exists():
        raise Refused("Nothing has changed since the last version.")
    submission.result = analysis.result
    submission.number = submission.prediction.submissions.aggregate(last=Max("number", default=0))["last"] + 1


def submission_approve(access: Access, submission: Submission, comment: str) -> None:
    """Gives each item its predicted and allocated MTBF, which the planners and the FRACAS triggers read."""
    with writing(access, Right.MANAGE):
        stored = stored_versions(access, [submission])
        if submission.prediction.submissions.filter(number__gte=submission.number, approved_at__isnull=False).exists():
            raise Refused("This version, or a later one, is already approved.")
        submission.approved_by, submission.approved_at = access.user, timezone.now()
        store(access, [submission], stored, comment)

        rows = {row["id"]: row for row in submission.result.series["tree"]}
        items = list(access.live(Item).filter(pk__in=rows))
        for item in items:
            item.predicted_mtbf = float(f"{rows[item.pk]['mtbf']:.6g}")
            if item.pk != submission.prediction.item_id and (allocated := rows[item.pk]["allocated_mtbf"]):
                item.allocated_mtbf = float(f"{allocated:.6g}")
            item._change_reason = "From an approved prediction."  # type: ignore[attr-defined]
        items_save(access, items)
        text, url = f"{submission} is approved.", submission.get_absolute_url()
        notify(access.program, item_id=submission.prediction.item_id, text=text, url=url, roles=[Role.CONTRACTOR])
