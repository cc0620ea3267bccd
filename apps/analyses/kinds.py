"""What an app registers so that its analysis is kept up to date."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from apps.analyses.models import Analysis

if TYPE_CHECKING:
    from apps.programs.models import Program

Json = dict[str, Any]
REFRESH, STUDY = "refresh", "study"  # the jobs that compute test results, and the slower ones


@dataclass(frozen=True)
class Subject:
    """One thing to analyse. Only the program office sees a subject with no item."""

    test_id: int | None = None
    item_id: int | None = None
    fed_by: Collection[int] | None = None  # the items whose records it reads; None for all
    part: str = ""  # tells apart subjects with the same test and item

    @property
    def key(self) -> str:
        return f"{self.test_id or ''}/{self.item_id or ''}/{self.part}"


@dataclass(frozen=True)
class Findings:
    figures: Json
    series: Json = field(default_factory=dict)  # what the charts draw


@dataclass(frozen=True)
class AnalysisKind:
    name: str
    version: int  # raise it when the same inputs would give other findings
    subjects: Callable[["Program", Collection[int] | None], Iterable[Subject]]  # of these tests, or of all
    gather: Callable[[Analysis], Json]  # reads the records
    compute: Callable[[Json], Findings]  # pure, so a stored result can be checked
    published: Callable[[Analysis, Json], None] = lambda analysis, figures: None  # in the result's transaction
    headline: Callable[[Json], Json] = lambda findings: {}  # a few of the figures and series, for dashboards
    topic: str = "tests"  # the changes that it listens to

    @property
    def job(self) -> str:
        return REFRESH if self.topic == "tests" else STUDY


ANALYSES: dict[str, AnalysisKind] = {}


def register_analysis(kind: AnalysisKind) -> None:
    ANALYSES[kind.name] = kind
