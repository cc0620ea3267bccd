"""What growth figures mean, in one sentence and one status."""

from apps.analyses.kinds import Json
from apps.core.status import Status
from apps.core.wording import amount, count, estimate, level, percent
from apps.growth.fitting import FEW_FAILURES
from apps.growth.tracking import FLAGS

STANDINGS = {
    "meets": Status("Meets requirement", "good"),
    "probably_meets": Status("Above, not yet certain", "neutral"),
    "probably_below": Status("Below, not yet certain", "watch"),
    "below": Status("Below requirement", "bad"),
    "too_early": Status("Too early to say", "unknown"),
    "no_requirement": Status("No requirement set", "unknown"),
}
TRENDS = {
    "improving": "Reliability is improving",
    "worsening": "Reliability is getting worse",
    "unclear": "There is no clear trend",
}


def standing(figures: Json, required: float | None) -> str:
    if required is None:
        return "no_requirement"
    fit = figures["amsaa"]
    if not fit or figures["failures"] < FEW_FAILURES:
        # Too few to trust a model, but the hours alone can already rule the requirement out.
        upper = (fit or figures["average"] or {}).get("upper")
        return "below" if upper and upper < required else "too_early"
    if fit["lower"] >= required:
        return "meets"
    if fit["upper"] and fit["upper"] < required:
        return "below"
    return "probably_meets" if fit["current_mtbf"] >= required else "probably_below"


def bounds_text(bounds: Json, confidence: float) -> str:
    if bounds["upper"] is None:
        return f"at least {estimate(bounds['lower'])} h, with {level((1 + confidence) / 2)} confidence"
    return f"{level(confidence)} bounds {estimate(bounds['lower'])} to {estimate(bounds['upper'])} h"


def sentence(figures: Json, required: float | None = None) -> str:
    failures, hours, confidence = figures["failures"], figures["hours"], figures["confidence"]
    if not hours:
        reported = f"{count(failures, 'failure')} reported, but no" if failures else "No"
        return f"{reported} hours are logged yet, so there is no MTBF to give."
    against = f", against a requirement of {amount(required)} h" if required else ""
    if not (fit := figures["amsaa"]):
        average, seen = figures["average"], f"{count(failures, 'failure')} in {amount(hours)} h"
        if not failures:
            return f"No failures counted in {amount(hours)} h: the MTBF is {bounds_text(average, confidence)}{against}."
        lead = f"{seen} is too few to show a trend" if failures == 1 else f"No trend can be fitted to {seen}"
        return (
            f"{lead}; the average MTBF is {estimate(average['mtbf'])} h ({bounds_text(average, confidence)}){against}."
        )
    lead = TRENDS.get(figures["trend"], TRENDS["unclear"])
    if failures < FEW_FAILURES:
        lead = f"With only {count(failures, 'failure')} it is too early to say much"
    if required:
        against = f", which is {percent(fit['current_mtbf'] / required)} of the required {amount(required)} h"
    return (
        f"{lead}: the current MTBF is about {estimate(fit['current_mtbf'])} "
        f"h ({bounds_text(fit, confidence)}){against}."
    )


def conclude(figures: Json, required: float | None = None) -> Json:
    summary = sentence(figures, required)
    if not figures["amsaa"]:
        figures["warnings"].insert(
            0, figures["no_fit_reason"] or "A growth fit needs logged hours and at least 2 failures."
        )
    return figures | {"required_mtbf": required, "standing": standing(figures, required), "summary": summary}


def overall_status(figures: Json) -> Status:
    """Against the approved plan if there is one, and otherwise against the requirement."""
    return FLAGS[figures["tracking"]["flag"]] if figures.get("tracking") else STANDINGS[figures["standing"]]
