from typing import Any

import django_filters
import django_tables2 as tables
from django.urls import reverse

from apps.accounts.models import LogEntry, Membership, Role
from apps.core.filters import SearchFilter
from apps.core.tables import Table, UnbrokenColumn


class UserTable(Table):
    username = tables.Column("User name", linkify=("user-edit", [tables.A("pk")]))
    name = tables.Column(accessor="get_full_name", order_by=["last_name", "first_name"], verbose_name="Name")
    email = tables.Column("Email")
    is_superuser = tables.BooleanColumn(verbose_name="Administrator", yesno="Yes,No")
    is_active = tables.BooleanColumn(verbose_name="May sign in", yesno="Yes,No")
    last_login = UnbrokenColumn("Last sign-in")


class UserFilterSet(django_filters.FilterSet):
    q = SearchFilter("username", "first_name", "last_name", "email")


class OrganizationTable(Table):
    name = tables.Column(linkify=True)
    cage_code = tables.Column()


class OrganizationFilterSet(django_filters.FilterSet):
    q = SearchFilter("name", "cage_code")


def member_url(record: Membership, table: Any) -> str | None:
    return reverse("member-edit", args=[record.program.key, record.pk]) if table.editable else None


class MemberTable(Table):
    editable = False
    username = tables.Column("User name", accessor="user__username", linkify=member_url)
    name = tables.Column("Name", accessor="user__get_full_name", order_by=["user__last_name"])
    role = tables.Column()
    organization = tables.Column()
    email = tables.Column("Email", accessor="user__email")


class MemberFilterSet(django_filters.FilterSet):
    q = SearchFilter("user__username", "user__first_name", "user__last_name", "organization__name")
    role = django_filters.ChoiceFilter(label="Role", choices=Role.choices, empty_label="Any")


class LogTable(Table):
    at = UnbrokenColumn("When")
    event = tables.Column("What")
    username = tables.Column("Account")
    detail = tables.Column("Detail")
    actor = tables.Column("By")
    address = tables.Column("From address")


class LogFilterSet(django_filters.FilterSet):
    q = SearchFilter("username", "actor", "address", "detail")
    event = django_filters.ChoiceFilter(label="What", choices=LogEntry.Event.choices, empty_label="Any")
