from collections.abc import Iterable, Iterator, Sequence

from apps.accounts.access import Access, Right
from apps.analyses.staleness import Change, inputs_changed
from apps.core.problems import Problem
from apps.core.wording import fold, listing
from apps.fracas.models import CorrectiveAction, FailureMode, Incorporation
from apps.fracas.services.recurrences import recurrences_update
from apps.programs.models import Item
from apps.programs.names import Names
from apps.programs.records.storing import check, store, stored_versions, unchanged, unique, usable, writing

OFFICE_FIELDS = ("verification_hours", "other_evidence", "accepted")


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
        if modes:
            _fixes_changed(access, modes)


def actions_save(access: Access, actions: Sequence[CorrectiveAction]) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, actions)
        check(
            actions,
            usable(access, actions, "mode"),
            unchanged(actions, stored, "mode"),
            _office_only(access, actions, stored),
        )
        store(access, actions, stored)
        _fixes_changed(access, [action.mode for action in actions])


def _office_only(
    access: Access, actions: Sequence[CorrectiveAction], stored: dict[int, CorrectiveAction]
) -> Iterator[Problem]:
    for action in actions if access.is_contractor else ():
        for name in OFFICE_FIELDS:
            if getattr(action, name) != getattr(stored.get(action.pk, CorrectiveAction()), name):
                yield Problem("Only the program office can set this.", name, action)


def incorporations_save(access: Access, incorporations: Sequence[Incorporation]) -> None:
    with writing(access, Right.REPORT):
        stored = stored_versions(access, incorporations)
        check(incorporations, usable(access, incorporations, "action"), unchanged(incorporations, stored, "action"))
        check(
            incorporations,
            _unknown_serials(access, incorporations),
            _hiding_recurrences(access, incorporations, stored),
        )
        store(access, incorporations, stored)
        _fixes_changed(access, [each.action.mode for each in incorporations])


def _unknown_serials(access: Access, incorporations: Sequence[Incorporation]) -> Iterator[Problem]:
    names = Names(access)
    for each in incorporations:
        item = each.action.mode.item
        known = dict(names.units(item))
        for test in names.tests.values():
            known |= names.carriers(test, item)
        if unknown := [serial for serial in each.serial_list if fold(serial) not in known]:
            yield Problem(
                f"Not a serial of {item} or of an article that holds it: {listing(unknown)}.", "serials", each
            )


def _hiding_recurrences(
    access: Access, incorporations: Sequence[Incorporation], stored: dict[int, Incorporation]
) -> Iterator[Problem]:
    for each in incorporations:
        if access.is_contractor and each.pk in stored and each.action.recurrences.exists():
            yield Problem("The mode has recurred since, so only the program office can change this.", "", each)


def _fixes_changed(access: Access, modes: Sequence[FailureMode]) -> None:
    recurrences_update(access, {mode.pk for mode in modes})
    inputs_changed(access.program, Change(item_ids={mode.item_id for mode in modes}))


def modes_ensure(access: Access, wanted: Iterable[tuple[Item, str]]) -> dict[tuple[int, str], FailureMode]:
    """Modes by item and folded name, with those that are new made."""
    named = {(item.pk, fold(name)): FailureMode(item=item, name=name) for item, name in reversed(list(wanted)) if name}
    known = access.live(FailureMode).filter(item__in={item for item, _ in named}).order_by()
    found = {(mode.item_id, fold(mode.name)): mode for mode in known}
    modes_save(access, [mode for key, mode in named.items() if key not in found])
    return named | found


def mode_ensure(access: Access, item: Item, name: str | None) -> FailureMode | None:
    return modes_ensure(access, [(item, name)])[item.pk, fold(name)] if name else None
