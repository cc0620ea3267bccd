from functools import cached_property

from scipy import special

from apps.accounts.access import Access
from apps.analyses.kinds import Json
from apps.analyses.selectors import analyses_with_figures
from apps.prediction.analysis import SPEC
from apps.prediction.lines import Spec
from apps.prediction.models import Arrangement, PartLine, Prediction
from apps.programs.models import Item, Test
from apps.programs.tree import ItemTree

SIGNIFICANCE = 0.05


def spec_of(line: PartLine) -> Spec:
    return Spec.of(*(getattr(line, name) for name in SPEC))


class Environments:
    """The environment in which each item is rated: that of the nearest prediction or arrangement at or above it."""

    def __init__(self, access: Access) -> None:
        self.access, self.tree = access, ItemTree.of(access.program)

    @cached_property
    def _given(self) -> dict[int, str]:
        arranged = self.access.live(Arrangement).exclude(environment="").values_list("item", "environment")
        return dict(arranged) | dict(self.access.live(Prediction).values_list("item", "environment"))

    def of(self, item_id: int) -> str | None:
        return next((self._given[item.pk] for item in self.tree.lineage(item_id) if item.pk in self._given), None)


def trace(access: Access) -> list[Json]:
    """Each LRU's MTBFs beside what each test observed, with the most excess failures first."""
    observed = analyses_with_figures(access, "observed").filter(item__level=Item.Level.LRU).exclude(result=None)
    seen = [(each.item, each.test, each.result.figures) for each in observed if each.item and each.result]
    untested = access.live(Item).filter(level=Item.Level.LRU).exclude(pk__in=[item.pk for item, _, _ in seen])
    rows = [_traced(item, test, figures) for item, test, figures in seen] + [
        _traced(item, None, {}) for item in untested
    ]
    return sorted(rows, key=lambda row: (not row["significant"], -(row["excess"] or 0), row["item"]))


def _traced(item: Item, test: Test | None, figures: Json) -> Json:
    row: Json = {"item": item.name, "test": test and test.name, "kind": test and test.get_kind_display()}
    row |= {name: getattr(item, name) for name in ("required_mtbf", "allocated_mtbf", "predicted_mtbf")}
    row |= {name: figures.get(name) for name in ("hours", "failures", "mtbf", "lower", "upper", "time_basis")}
    row |= {"excess": None, "p_value": None, "significant": False}
    if item.predicted_mtbf and row["hours"] and test and test.kind != Test.Kind.SCREENING:
        expected = row["hours"] / item.predicted_mtbf
        chance = float(special.gammainc(row["failures"], expected)) if row["failures"] else 1.0
        row |= {
            "excess": row["failures"] - expected,
            "p_value": chance,
            "significant": chance < SIGNIFICANCE and row["failures"] > 1,
        }
    return row
