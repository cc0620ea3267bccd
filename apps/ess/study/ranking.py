"""Ranks the LRUs, and holds each against the report's criteria."""

import datetime
from statistics import fmean

from apps.analyses.kinds import Json
from apps.ess.classes import LATENT
from apps.ess.study.evidence import TOP_LRUS
from relmath.ess.economics import mtbr

TOP_EQUIPMENT = 10
SRU_SHARE, OLD, DOMINANT = 0.25, 10, 0.25

# The report's further factors, which only an engineer can weigh.
JUDGEMENT = {
    "functional": "It can be tested during and after the screen",
    "equipment": "Test equipment is free for the extra load",
    "previous": "It has not been screened before",
    "facility": "A chamber and shaker can take its size and weight",
    "instruments": "It can be instrumented",
    "repairable": "It is repairable",
    "fixtures": "Standard fixtures will hold it",
    "logistics": "Parts exist for the failures that the screen will bring out",
    "life": "Enough service life is left",
    "configuration": "Its configurations can share one screen",
    "warranty": "No warranty is harmed, on commercial hardware too",
    "vintage": "Its qualification allows an effective screen",
}


def age_of(built_on: str | None, inputs: Json) -> float | None:
    if built_on and inputs["period"]:
        return max(
            (datetime.date.fromisoformat(inputs["period"][1]) - datetime.date.fromisoformat(built_on)).days / 365.25, 0
        )
    return None


def rank(inputs: Json) -> tuple[list[Json], list[Json]]:
    """The LRUs and the equipments, most removals first."""
    totals: dict[str, int] = {}
    for lru in inputs["lrus"]:
        totals[lru["equipment"]] = totals.get(lru["equipment"], 0) + sum(lru["classes"].values())
    equipment = sorted(totals, key=lambda name: -totals[name])
    rows = [
        _row(lru, place, totals[lru["equipment"]], lru["equipment"] in equipment[:TOP_EQUIPMENT], inputs)
        for place, lru in enumerate(inputs["lrus"])
    ]
    return rows, [{"name": name, "removals": totals[name]} for name in equipment]


def _row(lru: Json, place: int, in_equipment: int, top_equipment: bool, inputs: Json) -> Json:
    removals, fleet, chosen = sum(lru["classes"].values()), lru["fleet"], lru["id"] == inputs["candidate"]
    between = mtbr(fleet["hours"], fleet["fitted"], removals) if fleet and fleet["hours"] else None
    ratio = lru["required_mtbf"] / between if between and lru["required_mtbf"] else None
    ages = [age for unit in lru["serials"] or () if (age := age_of(unit[2], inputs)) is not None]
    age = fmean(ages) if ages else inputs["age_years"] if chosen else None
    criteria = {
        "Among the top contributors": place < TOP_LRUS and top_equipment,
        "Serialized": None if lru["serials"] is None else bool(lru["serials"]),
        "Discrimination ratio over 1": None if ratio is None else ratio > 1,
        "Young, overhauled or dominant": None
        if age is None
        else age <= OLD or (chosen and inputs["overhauled"]) or removals > DOMINANT * in_equipment,
    }
    return {
        **{name: lru[name] for name in ("id", "name", "classes")},
        "removals": removals,
        "mtbr": between,
        "discrimination_ratio": ratio,
        "latent_share": sum(lru["classes"].get(kind, 0) for kind in LATENT) / removals,
        "age": age,
        "srus": [
            {"name": name, "share": number / removals, "gain": sru_gain(number / removals, inputs["defect_yield"])}
            for name, number in lru["srus"].items()
            if number >= SRU_SHARE * removals
        ],
        "criteria": [[name, met] for name, met in criteria.items()],
        "passes": False not in criteria.values(),
    }


def sru_gain(share_of_removals: float, effectiveness: float) -> float:
    return share_of_removals * effectiveness
