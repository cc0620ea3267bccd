"""The steps of a study that follow from its data: rank, find bad actors, and choose what pays."""

import datetime
from collections.abc import Collection, Iterator
from contextlib import suppress
from statistics import fmean
from typing import Any

import numpy as np

from apps.analyses.kinds import AnalysisKind, Findings, Json, Subject
from apps.core.problems import Refused
from apps.core.wording import count, percent
from apps.ess.bad_actors import find_bad_actors
from apps.ess.classes import UNCLASSIFIED
from apps.ess.models import Study
from apps.ess.payback import money, payback, with_sensitivity
from apps.ess.study.evidence import TERMS, gather_study
from apps.ess.study.ranking import age_of, rank
from apps.programs.models import Program
from relmath.errors import MethodError
from relmath.ess.bad_actors import Adjusted, Classic, adjusted_rule, classic_rule, realized_gain
from relmath.ess.economics import PASSING_ROI


def subjects(program: Program, test_ids: Collection[int] | None) -> Iterator[Subject]:
    """An approved study keeps the result that it was approved on."""
    studies = Study.objects.filter(program=program, voided_at=None, approved_at=None)
    return (Subject(part=str(pk)) for pk in studies.values_list("pk", flat=True))


class Fleet:
    """One LRU's units, padded with those that are in service but were never removed."""

    def __init__(self, lru: Json) -> None:
        listed = lru["serials"]
        self.has_hours = all(unit[6] + unit[7] for unit in listed if unit[4] + unit[5]) and any(
            unit[6] + unit[7] for unit in listed
        )
        usual = [fmean([unit[half] for unit in listed if unit[6] + unit[7]] or [1]) for half in (6, 7)]
        unseen = lru["fleet"]["systems"] * lru["fleet"]["fitted"] - len(listed) if lru["fleet"] else 0
        # A unit with neither removals nor hours is taken to have run as long as the others.
        self.units: list[Any] = [unit if unit[6] + unit[7] else [*unit[:6], *usual] for unit in listed] + [
            [None, "", None, True, 0, 0, *usual]
        ] * unseen
        self.removals = np.array([unit[4:6] for unit in self.units]).reshape(-1, 2)
        self.hours = np.array([unit[6:8] for unit in self.units]) if self.has_hours else None

    def bad_actors(self) -> tuple[Json, Adjusted]:
        hours = None if self.hours is None else self.hours.sum(1).tolist()
        return find_bad_actors([unit[1] for unit in self.units], self.removals.sum(1).tolist(), hours)

    def back_test(self) -> list[Json]:
        """Chooses on the first half of the period, and scores on the second."""
        first, second = self.removals.T
        before, after = (None, None) if self.hours is None else self.hours.T
        with suppress(MethodError):
            rules: dict[str, Adjusted | Classic] = {
                "Classic": classic_rule(first),
                "Adjusted": adjusted_rule(first, before),
            }
            return [
                {
                    "rule": name,
                    "flagged": int(rule.flagged.sum()),
                    "forecast": rule.gain,
                    "realized": realized_gain(rule.flagged, second, after),
                }
                for name, rule in rules.items()
            ]
        return []


def compute(inputs: Json) -> Findings:
    rows, equipment = rank(inputs)
    figures = {
        "name": inputs["name"],
        "period": inputs["period"],
        "left_out": inputs["left_out"],
        "removals": sum(row["removals"] for row in rows),
        "warnings": list(_doubts(inputs)),
    }
    figures |= {
        "method": "RADC-TR-87-225",
        "time_basis": "Fleet hours times the number fitted",
        "candidate": None,
        "units_listed": 0,
    }
    series = {"lrus": rows, "equipment": equipment, "terms": {name: inputs[name] for name in TERMS}}
    for row, lru in zip(rows, inputs["lrus"], strict=True):
        with suppress(MethodError):
            row["bad_actors"] = None
            row["bad_actors"] = lru["serials"] and int(Fleet(lru).bad_actors()[1].flagged.sum())
    figures["candidates"] = [
        {name: row[name] for name in ("name", "removals", "discrimination_ratio", "bad_actors")}
        for row in rows
        if row["passes"]
    ][:5]
    wanted = (row["id"] == inputs["candidate"] if inputs["candidate"] else row["passes"] for row in rows)
    chosen = next(
        (pair for pair, is_wanted in zip(zip(rows, inputs["lrus"], strict=True), wanted, strict=True) if is_wanted),
        None,
    )
    if chosen is None:
        summary = (
            "No LRU meets the criteria. Choose one to go on."
            if rows
            else "No removal for cause falls in the period. Import removals, or check the period and the code rules."
        )
        return Findings(
            figures
            | {
                "summary": "The chosen LRU has no removal for cause in the period."
                if inputs["candidate"] and rows
                else summary
            },
            series,
        )

    row, lru = chosen
    figures |= {"candidate": row["name"], "candidate_id": row["id"]}
    try:
        fleet = Fleet(lru)
        found, adjusted = fleet.bad_actors()
        for point in found["points"]:
            point["id"] = fleet.units[point["index"]][0]
        series |= {
            "bad_actors_detail": found | {"classic": {}, "adjusted": {"ordinary_rate": adjusted.ordinary_rate}},
            "back_test": fleet.back_test() if inputs["period"] else [],
        }
        figures |= {"bad_actors": len(found["adjusted"]["flagged"]), "gain": adjusted.gain}
        outcome = _choose(inputs, row, lru, fleet, adjusted, series)
    except (MethodError, Refused) as reason:
        outcome = {"summary": f"{row['name']} is the candidate. {reason}"}
    return Findings(figures | outcome, series)


def _choose(inputs: Json, row: Json, lru: Json, fleet: Fleet, adjusted: Adjusted, series: Json) -> Json:
    """Every unit costs the same to screen, so the best set for a budget is those that save the most."""
    totals = fleet.removals.sum(1)
    picked = {"adjusted": adjusted.flagged, "classic": classic_rule(totals).flagged, "all": totals >= 0}[
        inputs["basis"]
    ]
    eligible = [int(index) for index in adjusted.ranking if picked[index] and not fleet.units[index][3]]
    if not eligible:
        return {
            "summary": (
                f"{row['name']} is the candidate, but no serial of it stands out that is not already listed. "
                "Screening chosen units would gain nothing."
            )
        }
    usual_age = inputs["age_years"] if row["age"] is None else row["age"]
    if usual_age is None:
        raise Refused("The economics need its age, or build dates for its serials.")
    days = (
        inputs["period"]
        and (datetime.date.fromisoformat(inputs["period"][1]) - datetime.date.fromisoformat(inputs["period"][0])).days
        + 1
    )
    expected = adjusted.rates * (1 if fleet.hours is None else fleet.hours.sum(1))
    terms = series["terms"] | {
        "unit_cost": lru["unit_cost"],
        "expected_defects": float(totals.mean()),
        "total_units": len(fleet.units),
    }

    units = []
    for index in eligible:
        pk, serial, built_on, *_ = fleet.units[index]
        own = {
            "age": usual_age if (age := age_of(built_on, inputs)) is None else age,
            "removals_per_year": days and float(expected[index]) * 365.25 / days,
        }
        if own["age"] < inputs["service_life"]:
            found = payback(terms | own)
            described = {
                "id": pk,
                "serial": serial,
                "removals": int(totals[index]),
                "relative_rate": float(adjusted.rates[index] / adjusted.ordinary_rate),
            }
            units.append(described | own | {name: found[name] for name in ("cost", "savings", "roi")})
    if not units:
        raise Refused("Its flagged units are all past their service life.")
    units.sort(key=lambda unit: -unit["savings"])
    paying = [unit for unit in units if unit["savings"] > unit["cost"]]
    pulled = paying if inputs["budget"] is None else paying[: int(inputs["budget"] // units[0]["cost"])]
    typical = {name: fmean(unit[name] or 0 for unit in pulled or units) for name in ("age", "removals_per_year")}
    series |= {"pull_list": pulled, "payback": with_sensitivity(terms | typical)}
    if not pulled:
        why = "the budget is less than one screen costs" if paying else "no unit would save more than its screen costs"
        return {"summary": f"{row['name']} is the candidate, but {why}."}
    cost, savings, roi = (
        sum(unit["cost"] for unit in pulled),
        sum(unit["savings"] for unit in pulled),
        fmean(unit["roi"] for unit in pulled),
    )
    summary = (
        f"Screen {count(len(pulled), 'unit')} of {row['name']}, at a cost of {money(cost)}, to save {money(savings)}. "
        f"The annual ROI is {percent(roi)}, which {'clears' if roi >= PASSING_ROI else 'is under'} the 33⅓% line."
    )
    return {"summary": summary, "units_listed": len(pulled), "cost": cost, "savings": savings, "roi": roi}


def _doubts(inputs: Json) -> Iterator[str]:
    lrus = inputs["lrus"]
    if unclassified := sum(lru["classes"].get(UNCLASSIFIED, 0) for lru in lrus):
        yield (
            f"With no class or codes, and so counted as for cause: {count(unclassified, 'removal')}. "
            "Scheduled work among them would distort the ranking."
        )
    if any(lru["fleet"] is None for lru in lrus):
        yield (
            "MTBR and the discrimination ratio need fleet hours for the period, "
            "and dated removals. Import them for the system."
        )
    elif lrus:
        first, last = map(datetime.date.fromisoformat, inputs["period"])
        if min(lru["fleet"]["days"] for lru in lrus) < (last - first).days + 1:
            yield "Some months of the period have no fleet hours, so the MTBR is understated."


STUDY = AnalysisKind(
    "ess", 1, subjects, lambda analysis: gather_study(Study.objects.get(pk=analysis.part)), compute, topic="field"
)
