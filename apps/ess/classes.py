"""Which removals are for cause, and of what class (RADC-TR-87-225)."""

from fnmatch import fnmatchcase

from django.db import models

from apps.analyses.kinds import Json


class RemovalClass(models.TextChoices):
    INHERENT = "1", "Type 1: inherent"
    WITH_PARTS = "1_parts", "Type 1: with parts"
    WITHOUT_PARTS = "1_no_parts", "Type 1: without parts"
    NRTS = "nrts", "Type 1: NRTS"
    INDUCED = "2", "Type 2: induced"
    NO_DEFECT = "6", "Type 6: no defect"
    NOT_FOR_CAUSE = "other", "Not for cause"


LATENT = (RemovalClass.WITHOUT_PARTS, RemovalClass.INDUCED, RemovalClass.NO_DEFECT)
CODES = ("type_maintenance", "action_taken", "how_malfunction")
UNCLASSIFIED, NO_RULE = "unclassified", "no_rule"
LEFT_OUT = {RemovalClass.NOT_FOR_CAUSE: "not for cause", NO_RULE: "with codes that match no rule"}


def usual_rules() -> list[Json]:
    """Unscheduled removals count, except those for access, upgrade or cannibalization."""
    rules = [("B", "P, R", "8*", "other"), ("B", "P, R", "799", "6"), ("B", "P, R", "*", "1")]
    return [dict(zip((*CODES, "removal_class"), rule, strict=True)) for rule in rules]


def classify(given: str, codes: tuple[str, ...], rules: list[Json]) -> str:
    """A class that was given stands. Otherwise the first rule that matches decides."""
    if given or not any(codes):
        return given or UNCLASSIFIED

    def matches(name: str, code: str, rule: Json) -> bool:
        # Many extracts hold only unscheduled removals, and so leave out the first two codes.
        patterns = (rule.get(name) or "*").upper().split(",")
        return (not code and name != CODES[2]) or any(fnmatchcase(code.upper(), each.strip()) for each in patterns)

    return next(
        (
            rule["removal_class"]
            for rule in rules
            if all(matches(*pair, rule) for pair in zip(CODES, codes, strict=True))
        ),
        NO_RULE,
    )
