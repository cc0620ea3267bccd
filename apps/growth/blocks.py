"""A growth result as pages and documents show it."""

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.core.blocks import Block, Facts, Grid, Statement, figure
from apps.core.help import term
from apps.core.status import Status
from apps.core.views import Link
from apps.core.wording import amount, count, estimate, level, percent, tally
from apps.growth.charts import growth_charts
from apps.growth.verdict import overall_status

MILESTONES = {
    "breach": Status("Breach", "bad"),
    "missed": Status("Below its goal", "watch"),
    "met": Status("Met", "good"),
    "ahead": Status("Still ahead"),
    "unknown": Status("Too few failures to say", "unknown"),
}


def growth_statement(result: Json, title: str = "", *more: Link) -> Statement:
    judged = result.get("tracking") or result["required_mtbf"]
    details = [result[part][key] for part, key in (("outlook", "summary"), ("tracking", "reason")) if result.get(part)]
    status = overall_status(result) if judged else None
    return Statement(result["summary"], status, [*details, *more], result["warnings"], title)


def growth_blocks(result: Json, access: Access | None = None) -> list[Block]:
    """`result` holds the figures and series together. With `access`, they link to their records."""
    charts = growth_charts(result, (lambda pk: access.url("failure-detail", pk)) if access else None)
    return [
        growth_statement(result),
        *charts[:1],
        *(_tracking(result, access) if result.get("tracking") else ()),
        *(projection_blocks(result["projection"], access) if result.get("projection") else ()),
        _counts(result),
        *_fits(result),
        *charts[1:],
    ]


def _tracking(result: Json, access: Access | None) -> list[Block]:
    tracking, plan = result["tracking"], result["plan"]
    version = f"plan version {plan['number']}"
    checks = [
        [
            term(f"Triple tracking: {each['name'].lower()}", "triple tracking"),
            Status(*(("In tolerance", "good") if each["ok"] else ("Out of tolerance", "bad"))),
            each["text"],
        ]
        for each in tracking["conditions"]
    ] + [
        [
            f"MIL-STD-1635: {each['name']}",
            Status("Met", "good") if each["ok"] else Status("Not met", "unknown"),
            each["text"],
        ]
        for each in tracking["criteria"]
    ]
    verdict = (
        "By MIL-STD-1635, for which any one criterion is enough, "
        f"progress is {'' if tracking['satisfactory'] else 'not '}satisfactory."
    )
    if access:
        checks.append(
            [
                Link(version.capitalize(), access.url("plan-detail", plan["id"])),
                "",
                f"To {estimate(plan['goal_mtbf'])} h by {estimate(plan['test_hours'])} test hours.",
            ]
        )
    milestones = [
        [
            each["name"],
            figure(each["hours"], amount),
            *(figure(each[key]) for key in ("goal", "threshold", "mtbf")),
            MILESTONES[each["state"]],
        ]
        for each in tracking["milestones"]
    ]
    phases = [
        [
            each["name"],
            figure(each["to"]),
            figure(each["failures"], amount),
            figure(each["average"]),
            figure(each["growth_rate"], "{:.2f}".format),
            figure(each["mtbf"]),
        ]
        for each in tracking["phases"]
    ]
    grids = [
        Grid(f"Against {version}", ["Check", "Outcome", "Why"], checks, verdict if tracking["criteria"] else ""),
        Grid(
            "Milestones", ["Milestone", "At (h)", "Goal (h)", "Threshold (h)", "MTBF then (h)", "Outcome"], milestones
        ),
        Grid(
            "Each phase, fitted alone",
            ["Phase", "To (h)", "Failures", "Average MTBF (h)", "Growth rate", "MTBF at its end (h)"],
            phases,
        ),
    ]
    return [grid for grid in grids if grid.rows]


def projection_blocks(projection: Json, access: Access | None = None) -> list[Block]:
    basis = term(
        "The projection starts from the unbiased β, or from the plain average if nothing was fixed in the test.",
        "growth potential",
    )
    rows = [
        [
            Link(each["mode"], access.url("mode-detail", each["id"])) if access else each["mode"],
            figure(each["failures"], amount),
            "Waiting to go in" if each["planned"] else "None; effectiveness assumed",
            figure(each["effectiveness"], percent),
            figure(each["gain"], lambda gain: estimate(gain, 2)),
        ]
        for each in projection["ranking"]
    ]
    grid = Grid(
        "Modes not yet fixed", ["Mode", "Failures", "Fix", "Effectiveness", "MTBF gained by it alone (h)"], rows
    )
    return [
        Statement(projection["summary"], details=[*projection["warnings"], basis], title="What fixes would buy"),
        *([grid] if rows else []),
    ]


def _counts(result: Json) -> Facts:
    pairs: list[tuple[object, object]] = [
        (
            "Failures counted",
            amount(result["failures"])
            + (f", of which {result.get('unsettled')} unscored or disputed" if result.get("unsettled") else ""),
        ),
        (term("Left out", "relevant"), tally(result["left_out"])),
        ("Hours", figure(result["hours"], amount)),
        ("Logged to", result.get("logged_to")),
        (term("Cumulative MTBF"), figure((result["average"] or {}).get("mtbf"), unit="h")),
    ]
    if adjusted := result.get("adjusted"):
        pairs.append(
            (
                term("Adjusted MTBF"),
                f"{estimate(adjusted['mtbf'])} h, without {count(adjusted['discounted'], 'failure')}",
            )
        )
    if recent := result.get("recent"):
        text = (
            f"{estimate(recent['mtbf'])} h ({estimate(recent['lower'])} to {estimate(recent['upper'])})"
            if recent["mtbf"]
            else "No failure"
        )
        pairs.append((f"MTBF in the last {estimate(recent['hours'])} h", text))
    if modes := result.get("modes"):
        unseen = "" if modes["unseen"] is None else f"; about {modes['unseen']:.0f} unseen"
        ratios = (f"{modes[span]['systematic']} to {modes[span]['residual']}" for span in ("whole", "recent"))
        pairs += [
            ("Distinct modes", f"{modes['distinct']} seen{unseen}"),
            (term("Systematic to residual", "systematic"), "; later half ".join(ratios)),
        ]
    return Facts("Counts", pairs, result.get("time_basis", ""))


def _fits(result: Json) -> list[Block]:
    def tested(test: Json) -> str:
        return f"{test['statistic']:.3g}, " + ("p < 0.001" if test["p_value"] < 0.001 else f"p = {test['p_value']:.3f}")

    def precise(value: float) -> str:
        return estimate(value, 4)

    blocks: list[Block] = []
    if fit := result["amsaa"]:
        pairs: list[tuple[object, object]] = [
            (term("Current MTBF"), figure(fit["current_mtbf"], unit="h")),
            (
                term(f"{level(result['confidence'])} two-sided bounds", "confidence bounds"),
                f"{figure(fit['lower'])} to {figure(fit['upper'])} h",
            ),
            (term("Growth rate, 1 − β", "growth rate"), figure(fit["growth_rate"], "{:.3f}".format)),
            (term("β, maximum likelihood", "Crow-AMSAA"), figure(fit["beta"], precise)),
            ("β, unbiased", figure(fit["beta_unbiased"], precise)),
            ("λ", figure(fit["lambda"], precise)),
            *((term(f"Trend: {test['name']}", "trend test"), tested(test)) for test in result["trend_tests"]),
            *(
                (term(f"Fit: {test['name']}", "goodness of fit"), tested(test))
                for test in [result["goodness_of_fit"]]
                if test
            ),
        ]
        blocks.append(Facts(f"Crow-AMSAA, {result['method']}", pairs, "A growth estimate is not a demonstrated MTBF."))
    if duane := result["duane"]:
        pairs = [
            (term("Growth rate α", "Duane plot"), figure(duane["alpha"], "{:.3f}".format)),
            ("K", figure(duane["k"], precise)),
            ("R²", figure(duane["r_squared"], "{:.3f}".format)),
            ("Current MTBF", figure(duane["current_mtbf"], unit="h")),
            (f"Rough {level(result['confidence'])} lower bound", figure(duane["lower"], unit="h")),
        ]
        options = (f"Fitted from {amount(duane['from_hours'])} h. " if duane["from_hours"] else "") + (
            "Weighted by the failures so far." if duane["weighted"] else ""
        )
        blocks.append(Facts("Duane regression", pairs, options))
    return blocks
