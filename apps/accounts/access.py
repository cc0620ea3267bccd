"""Who may see and do what in a program. Every query for program data starts from `Access.visible`."""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, Self, TypeVar
from urllib.parse import urlencode

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db import models
from django.http import Http404
from django.urls import reverse

from apps.accounts.models import Membership, Organization, Role, User

if TYPE_CHECKING:
    from apps.programs.models import Program

M = TypeVar("M", bound=models.Model)


class Right(Enum):
    """The roles that hold the right, and what to tell someone who lacks it."""

    VIEW = (Role.STAFF, Role.CONTRACTOR, Role.MANAGER), ""
    OVERSEE = (Role.STAFF, Role.MANAGER), "Only the program office and its managers can see this."
    REPORT = (Role.STAFF, Role.CONTRACTOR), "Managers can read records, but not change them."
    MANAGE = (Role.STAFF,), "Only program office staff can do this."
    APPROVE = (Role.MANAGER,), "Only a manager can approve this."

    def __init__(self, roles: tuple[Role, ...], refusal: str) -> None:
        self.roles = roles
        self.refusal = refusal


def visible_programs(user: User) -> "models.QuerySet[Program]":
    programs = apps.get_model("programs", "Program").objects.all()
    return programs if user.is_superuser else programs.filter(memberships__user=user)


@lru_cache(20_000)
def _path(name: str, *args: Any) -> str:
    """A dashboard or a plot has thousands of links, and mostly the same ones as last time."""
    return reverse(name, args=args)


@dataclass
class Access:
    """One user's standing in one program."""

    program: "Program"
    user: User | None  # None is whoever runs a command on the server
    role: str
    organization: Organization | None = None

    @classmethod
    def for_operator(cls, program: "Program") -> Self:
        return cls(program, None, Role.STAFF)

    @classmethod
    def for_user(cls, user: User, key: str) -> Self:
        """A program that the user is not in looks like one that does not exist."""
        if user.is_superuser:
            if program := visible_programs(user).filter(key__iexact=key).first():
                return cls(program, user, Role.STAFF)
        else:
            memberships = Membership.objects.select_related("program", "organization")
            if member := memberships.filter(user=user, program__key__iexact=key).first():
                return cls(member.program, user, member.role, member.organization)
        raise Http404("Not found.")

    @classmethod
    def for_members(cls, program: "Program") -> list[Self]:
        members = program.memberships.filter(user__is_active=True).select_related("user", "organization")
        return [cls(program, each.user, each.role, each.organization) for each in members]

    @classmethod
    def for_programs(cls, user: User) -> list[Self]:
        if user.is_superuser:
            return [cls(program, user, Role.STAFF) for program in visible_programs(user)]
        members = user.memberships.select_related("program", "organization").order_by("program__name")
        return [cls(each.program, user, each.role, each.organization) for each in members]

    @property
    def is_contractor(self) -> bool:
        return self.role == Role.CONTRACTOR

    @property
    def may(self) -> dict[str, bool]:
        """For templates: `access.may.manage`."""
        return {right.name.lower(): self.has(right) for right in Right}

    def has(self, right: Right) -> bool:
        return self.role in right.roles

    def require(self, right: Right) -> None:
        if not self.has(right):
            raise PermissionDenied(right.refusal)

    def url(self, name: str, *args: Any, **query: Any) -> str:
        path = _path(name, self.program.key, *args)
        return f"{path}?{urlencode(query, doseq=True)}" if query else path

    def visible(self, model: type[M]) -> models.QuerySet[M]:
        """The program's rows, voided ones too. The model's `contractor_scope` narrows them for a contractor."""
        rows = model._default_manager.filter(program=self.program)
        return rows.filter(model.contractor_scope(self)) if self.is_contractor else rows  # type: ignore[attr-defined]

    def live(self, model: type[M]) -> models.QuerySet[M]:
        return self.visible(model).filter(voided_at=None)

    def sees_item(self, item_id: int | None) -> bool:
        return not self.is_contractor or item_id in self.item_ids

    @cached_property
    def _items(self) -> list[tuple[int, int | None, int | None]]:
        items = apps.get_model("programs", "Item").objects.filter(program=self.program)
        return list(items.order_by().values_list("pk", "parent_id", "supplier_id"))

    @cached_property
    def item_ids(self) -> set[int]:
        """What the contractor's organization supplies, and everything below that."""
        assert self.organization is not None
        return self._with_all_below([pk for pk, _, supplier in self._items if supplier == self.organization.pk])

    @cached_property
    def supplied_ids(self) -> set[int]:
        """What any organization supplies. The office answers for the rest."""
        return self._with_all_below([pk for pk, _, supplier in self._items if supplier])

    def _with_all_below(self, pending: list[int]) -> set[int]:
        children = defaultdict(list)
        for pk, parent, _ in self._items:
            children[parent].append(pk)
        found = set()
        while pending:
            found.add(pk := pending.pop())
            pending += children.pop(pk, [])
        return found

    @cached_property
    def carrier_ids(self) -> set[int]:
        """The contractor's items and those they are fitted in: a test of any of these tests its own."""
        parents = {pk: parent for pk, parent, _ in self._items}
        found = set(self.item_ids)
        for pk in self.item_ids:
            parent = parents[pk]
            while parent is not None and parent not in found:
                found.add(parent)
                parent = parents[parent]
        return found


def require_office(user: User | None) -> None:
    if user is not None and not user.is_office:
        raise PermissionDenied("Only program office staff and administrators can do this.")


def require_administrator(user: User | None) -> None:
    if user is not None and not user.is_superuser:
        raise PermissionDenied("Only an administrator can do this.")
