"""Each attempt with the figures that stand for it."""

from collections.abc import Iterable
from dataclasses import dataclass

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.analyses.models import Result
from apps.analyses.selectors import analyses_with_figures
from apps.core.blocks import Block, Statement
from apps.core.status import Status
from apps.demonstration.blocks import DECISIONS, boundary_grid, decision_blocks
from apps.demonstration.models import Demonstration


@dataclass(frozen=True)
class Standing:
    attempt: Demonstration
    latest: Result | None

    @property
    def figures(self) -> Json:
        """Those that were signed, once they are."""
        result = self.attempt.signed_result or self.latest
        return result.figures if result else {}

    @property
    def status(self) -> Status:
        if not self.figures:
            return Status("Being decided" if self.attempt.approved_at else "Draft plan", "unknown")
        status = DECISIONS[self.figures["decision"]]
        unsigned = ", not signed" if self.figures["decision"] in ("accept", "reject") else ""
        return Status(status.label + (", signed" if self.attempt.signed_at else unsigned), status.tone)

    @property
    def notice(self) -> str:
        signed = self.attempt.signed_result
        if not signed or not self.latest or self.latest.digest == signed.digest:
            return ""
        now = self.latest.figures["decision"]
        effect = "They still give the same decision" if now == self.attempt.decision else f"They would now give “{now}”"
        return f"The records have changed since this was signed. {effect}. The signed decision and its evidence stand."

    def blocks(self, access: Access) -> list[Block]:
        attempt, shown = self.attempt, decision_blocks(self.figures, lambda pk: access.url("failure-detail", pk))
        if attempt.signed_at and attempt.signed_result:
            text = (
                f"Signed as “{attempt.decision}” by {attempt.signed_by or 'the program office'} "
                f"on {attempt.signed_at:%Y-%m-%d}."
            )
            evidence = f"The evidence below is frozen; its SHA-256 begins {attempt.signed_result.digest[:16]}."
            shown.insert(0, Statement(text, details=[evidence], warnings=[self.notice] if self.notice else []))
        return [*shown, boundary_grid(self.figures)]


def standings(access: Access, attempts: Iterable[Demonstration]) -> list[Standing]:
    if not (attempts := list(attempts)):
        return []
    analyses = analyses_with_figures(access, "demonstration").filter(test__in={each.test_id for each in attempts})
    results = {analysis.part: analysis.result for analysis in analyses}
    return [Standing(attempt, results.get(str(attempt.pk))) for attempt in attempts]
