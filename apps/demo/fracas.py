"""Takes the demo's reports round the loop, each as far as its age makes likely."""

import datetime
from collections import defaultdict

from django.utils import timezone

from apps.demo import radar
from apps.demo.equipment import Demo, chance
from apps.fracas import steps
from apps.fracas.fixes import standing_now
from apps.fracas.models import CorrectiveAction, FailureMode, FailureReport, Incorporation, RuleSet, Score, State
from apps.fracas.services import modes, notes, scoring
from apps.fracas.services.reports import reports_save, results_follow
from apps.programs.records.storing import store

MODES = {(lru.name, mode.name): mode for lru in radar.LRUS for mode in lru.modes}
REASONS = {"design": "design", "manufacturing": "manufacturing", "wearout": "early_wearout", "software": "design"}
STATE_FOR_FIX = {"assigned": State.ASSIGNED, "incorporated": State.IMPLEMENTED, "verified": State.CLOSED}
FIX_THAT_FAILS = "Azimuth gear wear"


def load_fracas(demo: Demo) -> None:
    stored = (
        demo.staff.live(FailureReport)
        .select_related("program", "mode__item", "item", "test", "unit")
        .order_by("number")
    )
    by_mode = defaultdict(list)
    for report in stored:
        if report.mode and report.date:
            by_mode[report.mode].append(report.date)
    _fix(demo, by_mode)

    fixes = {mode: standing_now(mode)["state"] for mode in by_mode}
    reports = list(stored.all())  # again, with the recurrences flagged
    for report in reports:
        if report.mode:
            _work(demo, report, fixes[report.mode])
    reports_save(demo.staff, reports)
    _score(demo, reports)


def days(number: float) -> datetime.timedelta:
    return datetime.timedelta(days=round(number))


def _fix(demo: Demo, by_mode: dict[FailureMode, list[datetime.date]]) -> None:
    """A mode that has stopped was fixed soon after it was last seen. One that goes on has a fix to come, or none."""
    actions, incorporations = [], []
    for number, (mode, dates) in enumerate(by_mode.items(), start=101):
        story, random = MODES[mode.item.name, mode.name], chance("fix", mode.item.name, mode.name)
        mode.origin = FailureMode.Origin.SYSTEMATIC if len(dates) > 2 else FailureMode.Origin.RESIDUAL
        quiet = demo.today - dates[-1] > days(100)
        if len(dates) < 3 or (not quiet and mode.item.name == "Power supply"):
            continue
        effectiveness = float(random.choice([0.6, 0.7, 0.8]))
        action = CorrectiveAction(
            mode=mode,
            description=f"{story.fix}.",
            change_number=f"ECP-{number}",
            effectiveness=effectiveness,
            accepted=quiet,
        )
        action.due_on = dates[-1] + days(30) if quiet else demo.today + days(random.uniform(-10, 120))
        actions.append(action)
        if quiet or mode.name == FIX_THAT_FAILS:
            incorporations.append((action, dates[-1] + days(-5 if mode.name == FIX_THAT_FAILS else 21)))
    modes.modes_save(demo.staff, list(by_mode))
    modes.actions_save(demo.staff, actions)
    modes.incorporations_save(demo.staff, [Incorporation(action=action, date=date) for action, date in incorporations])


def _work(demo: Demo, report: FailureReport, fix: str) -> None:
    assert report.date is not None
    assert report.mode is not None
    story, random, age = (
        MODES[report.item.name, report.mode.name],
        chance("work", str(report.number)),
        (demo.today - report.date).days,
    )
    report.filed_at = timezone.now() - days(age)
    state = State.REPORTED if age < 15 else State.VERIFIED if age < 45 else STATE_FOR_FIX.get(fix, State.ANALYZED)
    if state != State.REPORTED:
        report.confirmed, report.severity = bool(random.random() > 0.12), int(random.choice([2, 3, 3, 4]))
        report.bit_indication = str(random.choice(["isolated", "isolated", "detected", "missed"]))
        report.repair_hours = round(random.lognormal(0.2, 0.5), 1)
        report.down_hours = round(report.repair_hours + random.lognormal(1.5, 0.6), 1)
    if state not in (State.REPORTED, State.VERIFIED):
        report.cause, report.failed_part, report.disposition = story.cause, story.part, "repair"
        report.analysis = f"Simulated analysis: traced to the {story.part}."
        report.impact, report.understanding = (
            (3, 4) if report.recurrence_of_id or (story.part.startswith("C3") and age < 100) else (2, 2)
        )
        if report.mode.origin == FailureMode.Origin.RESIDUAL and age > 120:
            state, report.no_fix_reason = State.CLOSED, "An isolated failure. Watch for a repeat."
    steps.enter(report, state, "Simulated.")
    if state == State.CLOSED:
        report.state_since = report.filed_at + days(min(age, random.uniform(50, 200)))
    else:
        report.due_on = demo.today + days(random.uniform(-12, 45))


def _score(demo: Demo, reports: list[FailureReport]) -> None:
    warranty = RuleSet(
        name="Warranty",
        supplier_only=True,
        description="Simulated clause: only failures chargeable to the supplier count.",
    )
    scoring.rule_sets_save(demo.staff, [warranty])
    scores = []
    for report in reports:
        if report.cause:
            facility = chance("score", str(report.number)).random() < 0.03
            reason = "facility_overstress" if facility else REASONS.get(report.cause, "degradation")
            party = Score.Party.FACILITY if facility else Score.Party.SUPPLIER
            scores.append(
                Score(
                    program=report.program,
                    report=report,
                    is_decision=True,
                    relevant=not facility,
                    reason=reason,
                    chargeable_to=party,
                )
            )
    store(demo.staff, scores, {})  # as an import would, with no notice for each
    results_follow(demo.staff, reports)

    own = [report for report in reports if demo.contractor.sees_item(report.item_id)]
    disputed = [report for report in own if report.cause][-1]
    scoring.score_dispute(
        demo.contractor, disputed, None, "The chamber overshot its limit by 15 °C just before this failure."
    )
    notes.comment_add(demo.staff, disputed, "Please attach the chamber’s log for that day.")
    for report in [report for report in own if not report.cause][:1]:
        scoring.score_give(demo.contractor, report, None, reason="instrumentation", note="The load bank tripped first.")
