"""Patterns in the counted failures of each LRU, and in like parts across LRUs. docs/oversight.md gives the rules."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator

from django.db.models import Q, QuerySet
from django.urls import reverse

from apps.accounts.models import Role
from apps.analyses.kinds import AnalysisKind, Findings, Json, Subject
from apps.analyses.models import Analysis
from apps.core.wording import amount, count, estimate, listing
from apps.fracas.counting import counted
from apps.fracas.evidence import gather_evidence
from apps.fracas.models import CorrectiveAction, FailureReport
from apps.fracas.oversight.observed import hours_cover_failures
from apps.fracas.placement import Placement
from apps.notifications.services import notify
from apps.programs.models import Article, Item, Program, Test
from apps.programs.tree import ItemTree
from relmath.patterns import PATTERN_FAILURES, is_pattern_failure, is_pattern_suspect, rate_lower_limit

RULES = {
    "pattern_failure": "Pattern failure",
    "low_mtbf": "Under half the prediction",
    "pattern_suspect": "Pattern suspect",
    "like_parts": "Like parts",
    "repeat_mode": "Repeat with no action",
}


def subjects(program: Program, test_ids: Collection[int] | None) -> Iterator[Subject]:
    yield Subject()
    tree = ItemTree.of(program)
    for item in tree.items.values():
        if item.level == Item.Level.LRU:
            # Hours logged on what it is fitted in are its hours too.
            yield Subject(item_id=item.pk, fed_by=tree.subtree(item.pk) | set(tree.fitted(item.pk)))


def gather(analysis: Analysis) -> Json:
    tree, item = ItemTree.of(analysis.program), analysis.item
    reports = counted(FailureReport.objects.filter(program=analysis.program)).order_by("number")
    if item is None:
        parts = reports.exclude(failed_part="").values_list("failed_part", "item")
        return {"item": None, "reports": [{"failed_part": part, "lru": _lru_name(tree, pk)} for part, pk in parts]}

    subtree = tree.subtree(item.pk)
    reports = reports.filter(item__in=subtree)
    rows = list(reports.values("pk", "failed_part", "unit", "mode", "mode__name"))
    actions = CorrectiveAction.objects.filter(program=analysis.program, voided_at=None, mode__in=reports.values("mode"))
    tests = Test.objects.filter(Q(pk__in=reports.values("test")) | Q(pk__in=_articles(tree, item).values("test")))
    tests = tests.filter(voided_at=None).exclude(kind=Test.Kind.SCREENING)
    fitted, units = tree.fitted(item.pk), _articles(tree, item).order_by("unit").values_list("unit", "unit__item")
    return {
        "item": {"id": item.pk, "name": item.name, "predicted_mtbf": item.predicted_mtbf},
        "reports": rows,
        "modes_with_actions": sorted(set(actions.values_list("mode", flat=True))),
        "units": [[unit, fitted[kind]] for unit, kind in units.distinct()],
        "exposures": [_exposure(test, item) for test in tests] if item.predicted_mtbf and len(rows) > 1 else [],
    }


def _lru_name(tree: ItemTree, item_id: int) -> str:
    return str(tree.items.get(tree.lru_of(item_id), "a void item"))


def _articles(tree: ItemTree, item: Item) -> QuerySet[Article]:
    return Article.objects.filter(unit__item__in=list(tree.fitted(item.pk)), voided_at=None, test__voided_at=None)


def _exposure(test: Test, item: Item) -> Json:
    """The item's hours in one test, and the failures that fell within them."""
    placement = Placement(gather_evidence(test, item))
    hours = placement.hours if hours_cover_failures(placement) else 0
    failures = [each.failure["id"] for each in placement.failures] if hours else []
    return {"test": test.pk, "name": test.name, "hours": hours, "failures": failures}


def compute(inputs: Json) -> Findings:
    if inputs["item"] is None:
        return Findings({"alerts": list(_across_lrus(inputs))})
    return Findings({"alerts": [*_of_parts(inputs), *_low_mtbf(inputs), *_repeat_modes(inputs)]})


def _alert(item: Json | None, rule: str, about: object, text: str, **query: object) -> Json:
    """The key leaves out the figures, so that an alert stays the same one as failures mount."""
    mark = hashlib.sha256(str(about).lower().encode()).hexdigest()[:16]
    return {
        "key": f"{rule}:{item['id'] if item else 'program'}:{mark}",
        "rule": rule,
        "text": text,
        "item": item["id"] if item else None,
        "query": ({"item": item["name"]} if item else {}) | query,
    }


def _by_part(reports: list[Json]) -> Iterator[tuple[str, list[Json]]]:
    groups = defaultdict(list)
    for report in reports:
        if report["failed_part"]:
            groups[report["failed_part"].lower()].append(report)
    return ((group[0]["failed_part"], group) for group in groups.values())


def _across_lrus(inputs: Json) -> Iterator[Json]:
    for part, reports in _by_part(inputs["reports"]):
        lrus = sorted({report["lru"] for report in reports})
        if len(reports) >= PATTERN_FAILURES and len(lrus) > 1:
            text = f"Part {part} has failed {len(reports):,} times across {listing(lrus)}."
            yield _alert(None, "like_parts", part, text, part=part)


def _of_parts(inputs: Json) -> Iterator[Json]:
    item, fitted = inputs["item"], dict(inputs["units"])
    name, predicted, applications = item["name"], item["predicted_mtbf"], sum(fitted.values())
    hours = sum(exposure["hours"] for exposure in inputs["exposures"])
    timed = {pk for exposure in inputs["exposures"] for pk in exposure["failures"]}

    for part, reports in _by_part(inputs["reports"]):
        if len(reports) >= PATTERN_FAILURES:
            yield _alert(item, "like_parts", part, f"{name}: part {part} has failed {len(reports):,} times.", part=part)

        failures = sum(report["pk"] in timed for report in reports)
        if hours and is_pattern_failure(failures, hours, predicted):
            text = (
                f"{name}: part {part} failed {failures:,} times in {amount(hours)} h. With 95% confidence its rate is "
                f"at least {estimate(1e6 * rate_lower_limit(failures, hours))} per million hours, above the "
                f"{estimate(1e6 / predicted)} predicted for the whole LRU. The part’s own prediction would be lower."
            )
            yield _alert(item, "pattern_failure", part, text, part=part)

        by_unit = Counter(report["unit"] for report in reports)
        failed = sum(min(number, fitted.get(unit, 0)) for unit, number in by_unit.items())
        if is_pattern_suspect(failed, applications):
            text = (
                f"{name}: part {part} has failed in {failed:,} of {applications:,} applications, assuming one per unit."
            )
            yield _alert(item, "pattern_suspect", part, text, part=part)


def _low_mtbf(inputs: Json) -> Iterator[Json]:
    item = inputs["item"]
    for exposure in inputs["exposures"]:
        failures = len(exposure["failures"])
        if failures >= 2 and (mtbf := exposure["hours"] / failures) < item["predicted_mtbf"] / 2:
            text = (
                f"{item['name']}: the observed MTBF in {exposure['name']} is {estimate(mtbf)} h from "
                f"{count(failures, 'failure')}, under half of the predicted {amount(item['predicted_mtbf'])} h."
            )
            yield _alert(item, "low_mtbf", exposure["test"], text, test=exposure["name"])


def _repeat_modes(inputs: Json) -> Iterator[Json]:
    item = inputs["item"]
    modes = Counter((report["mode"], report["mode__name"]) for report in inputs["reports"] if report["mode"])
    for (mode, name), number in modes.most_common():
        if number > 1 and mode not in inputs["modes_with_actions"]:
            text = f"{item['name']}: the mode “{name}” has occurred {number:,} times and has no corrective action."
            yield _alert(item, "repeat_mode", mode, text, mode=mode)


def announce(analysis: Analysis, figures: Json) -> None:
    """One notice for all that are new, since one failure can trip several rules."""
    before = {alert["key"] for alert in analysis.result.figures["alerts"]} if analysis.result else set()
    new = sorted(
        (each for each in figures["alerts"] if each["key"] not in before),
        key=lambda each: list(RULES).index(each["rule"]),
    )
    for alert in new[:1]:
        notify(
            analysis.program,
            item_id=alert["item"],
            text=f"{RULES[alert['rule']]}. {alert['text']}"
            + (f" See also {count(len(new) - 1, 'other new alert')}." if len(new) > 1 else ""),
            url=reverse("failure-list", args=[analysis.program.key], query=alert["query"]),
            roles=(Role.STAFF, Role.CONTRACTOR),
            key="alert:" + alert["key"],
        )


ALERTS = AnalysisKind(name="alerts", version=1, subjects=subjects, gather=gather, compute=compute, published=announce)
