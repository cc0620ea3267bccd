"""Each step of a study as pages and documents show it."""

from collections.abc import Callable

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.blocks import Block, Facts, Grid, Statement, figure
from apps.core.charts import BLUE, GREY, ORANGE, Axis, Chart, Series
from apps.core.status import Status
from apps.core.views import Link
from apps.core.wording import amount, listing, percent, tally
from apps.ess.bad_actors import bad_actor_blocks
from apps.ess.classes import RemovalClass
from apps.ess.payback import money, payback_blocks
from apps.ess.study.ranking import JUDGEMENT
from relmath.ess import screen

PROPOSED = {
    "low_c": "Low temperature (°C)",
    "high_c": "High temperature (°C)",
    "rate": "Rate of change (°C/min)",
    "cycles": "Thermal cycles",
    "grms": "Vibration (g rms)",
    "low_hz": "Vibration from (Hz)",
    "high_hz": "Vibration to (Hz)",
    "axes": "Axes",
    "minutes": "Minutes of vibration",
    "cycles_after": "Cycles after vibration",
    "switchings": "On/off switchings in a cycle",
}


def data_blocks(result: Json, access: Access) -> list[Block]:
    pairs = [
        ("Period", " to ".join(result["period"]) if result["period"] else "All removals, which have no dates"),
        ("Removals for cause", figure(result["removals"], amount, url=access.url("removal-list"))),
        ("Left out", tally(result["left_out"])),
    ]
    return [Facts("Data", pairs)]


def rank_blocks(result: Json, access: Access) -> list[Block]:
    def pareto(title: str, rows: list[Json]) -> Chart:
        series = Series("Removals", [row["removals"] for row in rows], [row["name"] for row in rows], "bars")
        return Chart(title, Axis("Removals for cause"), Axis("", "category"), [series])

    def verdict(row: Json) -> list[Status]:
        marks = {True: ("", "good"), False: ("Fails: ", "bad"), None: ("Unknown: ", "unknown")}
        faults = [Status(marks[met][0] + name.lower(), marks[met][1]) for name, met in row["criteria"] if not met]  # type: ignore[arg-type]
        return faults or [Status("Passes all four", "good")]

    lrus, labels = result["lrus"][:25], dict(RemovalClass.choices)
    if not lrus:
        return []
    rows = [
        [
            Link(row["name"], access.url("removal-list", item=row["name"])),
            figure(row["removals"], amount),
            *(figure(row[name]) for name in ("mtbr", "discrimination_ratio")),
            figure(row["age"], "{:.1f}".format),
            figure(row["bad_actors"] or 0, amount),
            verdict(row),
        ]
        for row in lrus
    ]
    mixes = [
        [
            row["name"],
            ", ".join(
                f"{labels.get(kind, 'Unclassified')} {percent(number / row['removals'])}"
                for kind, number in row["classes"].items()
            ),
            figure(row["latent_share"], percent),
            listing([f"{sru['name']} ({percent(sru['share'])}; gain {percent(sru['gain'])})" for sru in row["srus"]]),
        ]
        for row in lrus
    ]
    criteria = "The criteria: " + "; ".join(name.lower() for name, _ in lrus[0]["criteria"]) + "."
    factors = [
        [
            text,
            Status("Confirmed", "good")
            if key in result["terms"]["judgement"]
            else Status("Not yet confirmed", "unknown"),
        ]
        for key, text in JUDGEMENT.items()
    ]
    return [
        *([pareto("Removals by equipment", result["equipment"][:10])] if len(result["equipment"]) > 1 else []),
        pareto("Removals by LRU", lrus[:15]),
        Grid(
            "Criteria",
            ["LRU", "Removals", "MTBR (h)", "Discrimination ratio", "Age (years)", "Bad actors", "Outcome"],
            rows,
            criteria,
        ),
        Grid("Class mix and SRUs", ["LRU", "Classes", "Points to latent defects", "SRUs with 25% or more"], mixes),
        Grid("Judgement factors", ["For the candidate", "State"], factors),
    ]


def serial_blocks(result: Json, access: Access) -> list[Block]:
    if "bad_actors_detail" not in result:
        return []
    rows = [
        [
            each["rule"],
            figure(each["flagged"], amount),
            figure(each["forecast"], percent),
            figure(each["realized"], percent),
        ]
        for each in result["back_test"]
    ]
    note = (
        "Each rule chooses on the first half of the period. "
        "Realized is by how much its units exceeded the rest in the second."
    )
    back_test = Grid("Back-test", ["Rule", "Flagged", "Forecast gain", "Realized"], rows, note)
    return [
        *bad_actor_blocks(result["bad_actors_detail"], lambda unit: access.url("unit-timeline", unit["id"])),
        *([back_test] if rows else []),
    ]


def screen_blocks(result: Json, access: Access) -> list[Block]:
    terms = result["terms"]
    generic, notched = (
        screen.spectrum(),
        screen.spectrum([(each["from_hz"], each["to_hz"], each["q"]) for each in terms["survey"]]),
    )
    cycle = screen.thermal_cycle(terms["low_c"], terms["high_c"], terms["dwell_minutes"])
    text = (
        "After an operational test: 5 minutes of powered random vibration at "
        f"{screen.grms(notched):.2f} g rms, normal to the boards. Then "
        f"{int(60 * terms['screen_hours'] // cycle[-1][0])} thermal cycles from {terms['low_c']:g} "
        f"to {terms['high_c']:g} °C at {screen.RAMP} °C a minute, "
        f"in {amount(terms['screen_hours'])} h. Repair as found, and end with a functional test."
    )

    def line(name: str, points: list[tuple[float, float]], colour: str, dash: str = "solid") -> Series:
        return Series(name, [x for x, _ in points], [y for _, y in points], colour=colour, dash=dash)  # type: ignore[arg-type]

    spectra = [
        line(f"Generic, {screen.grms(generic):.2f} g rms", generic, GREY, "dash"),
        line(f"Tailored, {screen.grms(notched):.2f} g rms", notched, BLUE),
    ]
    return [
        Statement(
            text,
            details=["An SRU instead gets 25 unpowered thermal shocks, with transfer within a minute and 1 h soaks."],
            title="The screen",
        ),
        Chart("Vibration spectrum", Axis("Frequency (Hz)", "log"), Axis("Density (g²/Hz)", "log"), spectra),
        Chart(
            "One thermal cycle",
            Axis("Minutes"),
            Axis("Chamber air (°C)"),
            [line("Unpowered", cycle[:2], GREY, "dash"), line("Powered", cycle[1:], ORANGE)],
        ),
        *([_against_baseline(terms["proposed"])] if terms["proposed"] else []),
    ]


def _against_baseline(proposed: list[Json]) -> Grid:
    given, rows = {(each["level"], each["parameter"]): each["value"] for each in proposed}, []
    for level in dict.fromkeys(level for level, _ in given):
        for name, label in PROPOSED.items():
            if (required := screen.BASELINE[name][level == "SRU"]) is not None:
                value = given.get((level, name))
                met = value is not None and screen.meets_baseline(name, value, assembly=level == "SRU")
                outcome = (
                    Status("Not stated", "unknown")
                    if value is None
                    else Status("Meets it", "good")
                    if met
                    else Status("Falls short", "bad")
                )
                rows.append([level, label, figure(value, amount), figure(required, amount), outcome])
    note = (
        "The baseline is that of the RADC Toolkit (1988). It also has units powered and monitored, "
        "and dwells until drift is under 2 °C an hour."
    )
    return Grid(
        "The proposed screen against the baseline",
        ["Level", "Parameter", "Proposed", "Baseline", "Outcome"],
        rows,
        note,
    )


def economics_blocks(result: Json, access: Access) -> list[Block]:
    return payback_blocks(result["payback"], "For a typical chosen unit") if "payback" in result else []


def pull_list_blocks(result: Json, access: Access) -> list[Block]:
    units = result.get("pull_list", [])
    rows = [
        [
            Link(unit["serial"], access.url("unit-timeline", unit["id"])),
            figure(unit["removals"], amount),
            figure(unit["age"], "{:.1f}".format),
            figure(unit["savings"], money),
            figure(unit["roi"], percent),
        ]
        for unit in units[:200]
    ]
    note = (
        "These are the first 200. " if len(units) > 200 else ""
    ) + "Units already screened or listed are never listed again."
    return [
        Grid(
            f"Pull list: {result['candidate'] or 'none'}",
            ["Serial", "Removals", "Age (years)", "Savings", "Annual ROI"],
            rows,
            note,
        )
    ]


STEP_BLOCKS: dict[str, Callable[[Json, Access], list[Block]]] = {
    "data": data_blocks,
    "rank": rank_blocks,
    "serials": serial_blocks,
    "screen": screen_blocks,
    "economics": economics_blocks,
    "act": pull_list_blocks,
}
