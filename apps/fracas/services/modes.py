from collections.abc import Iterable, Sequence

from apps.accounts.access import Access, Right
from apps.core.wording import fold
from apps.fracas.models import FailureMode
from apps.programs.models import Item
from apps.programs.records.storing import check, store, stored_versions, unchanged, unique, usable, writing


def modes_save(access: Access, modes: Sequence[FailureMode]) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, modes)
        others = access.live(FailureMode).filter(item__in={mode.item_id for mode in modes})
        taken = "This item already has a mode of that name."
        check(
            modes,
            usable(access, modes, "item"),
            unchanged(modes, stored, "item"),
            unique(modes, others, lambda mode: (mode.item_id, fold(mode.name)), "name", taken),
        )
        store(access, modes, stored)


def modes_ensure(access: Access, wanted: Iterable[tuple[Item, str]]) -> dict[tuple[int, str], FailureMode]:
    """Modes by item and folded name, with those that are new made."""
    named = {(item.pk, fold(name)): FailureMode(item=item, name=name) for item, name in reversed(list(wanted)) if name}
    known = access.live(FailureMode).filter(item__in={item for item, _ in named}).order_by()
    found = {(mode.item_id, fold(mode.name)): mode for mode in known}
    modes_save(access, [mode for key, mode in named.items() if key not in found])
    return named | found


def mode_ensure(access: Access, item: Item, name: str | None) -> FailureMode | None:
    return modes_ensure(access, [(item, name)])[item.pk, fold(name)] if name else None
