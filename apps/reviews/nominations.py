"""Items that the records suggest are critical."""

from collections import defaultdict
from collections.abc import Iterator

from apps.accounts.access import Access
from apps.analyses.selectors import analyses_with_figures
from apps.core.wording import listing
from apps.fracas.models import FailureReport
from apps.fracas.selectors import OPEN, red_flag
from apps.programs.models import Item
from apps.reviews.models import CriticalItem


def nominations(access: Access) -> Iterator[CriticalItem]:
    items = access.live(Item).in_bulk()
    found: dict[tuple[int, str], list[str]] = defaultdict(list)
    for analysis in analyses_with_figures(access, "prediction", series=True).order_by("pk"):
        series = analysis.result.series if analysis.result else {"tree": [], "exceptions": []}
        ids, covered = {row["name"]: row["id"] for row in series["tree"]}, set()
        for each in series["exceptions"]:
            if each["outcome"] != "unknown limit":
                found[ids[each["item"]], "derating"].append(each["label"])
        for row in series["tree"][1:]:  # parents come first
            if row["redundant"] or row["parent"] in covered:
                covered.add(row["id"])
            elif row["id"] in items and items[row["id"]].level == Item.Level.LRU:
                found[row["id"], "single"].append(series["tree"][0]["name"])
    for report in access.live(FailureReport).filter(OPEN, red_flag(access)).order_by("number"):
        found[report.item_id, "red_flag"].append(str(report))
    reasons = {
        "derating": "Parts past their derating limits: {}.",
        "single": "Single failure point: it has no redundancy in {}.",
        "red_flag": "Open red-flag reports: {}.",
    }
    for (item, kind), names in found.items():
        if item in items:
            reason = reasons[kind].format(listing(list(dict.fromkeys(names))))
            yield CriticalItem(item=items[item], nominated_as=kind, reason=reason)
