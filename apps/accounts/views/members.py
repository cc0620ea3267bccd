"""Who has which role in a program."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from apps.accounts import services
from apps.accounts.access import Right
from apps.accounts.forms import MemberAddForm, MemberForm
from apps.accounts.mixins import InProgram
from apps.accounts.models import Membership
from apps.accounts.tables import MemberFilterSet, MemberTable
from apps.accounts.views.account import show_secret
from apps.core.views import FormPage, Link, ListPage


class MemberListPage(InProgram, ListPage):
    template_name = "accounts/members.html"
    title = "People"
    section = "member"
    help_page = "people"
    empty_text = "Only administrators can see this program. Add its staff, contractors and managers."
    right = Right.OVERSEE
    table_class = MemberTable
    filterset_class = MemberFilterSet

    def get_actions(self) -> list[Link]:
        return [Link("Add person", self.access.url("member-add"), primary=True, offered=self.access.has(Right.MANAGE))]

    def get_queryset(self) -> QuerySet[Membership]:
        return self.access.program.memberships.select_related("user", "organization")

    def get_table(self, rows: Any) -> MemberTable:
        table = MemberTable(rows)
        table.editable = self.access.has(Right.MANAGE)
        return table

    def recent_changes(self) -> QuerySet[Any]:
        changes = Membership.history.filter(program=self.access.program)
        return changes.select_related("user", "organization", "history_user")[:50]


class MemberPage(InProgram, FormPage):
    section = "member"
    help_page = "people"
    right = Right.MANAGE

    def load(self) -> None:
        if "pk" in self.kwargs:
            self.access.require(self.right)  # a 404 would tell a contractor which ids exist
            self.membership = get_object_or_404(self.access.program.memberships, pk=self.kwargs["pk"])

    def get_cancel_url(self) -> str:
        return self.access.url("member-list")


class MemberAddPage(MemberPage):
    title = "Add person"
    form_class = MemberAddForm
    submit_label = "Add"

    def perform(self, form: MemberAddForm) -> str | HttpResponse:
        membership, password = services.member_add(self.access, **form.cleaned_data)
        if password:
            label = f"Password of the new account {membership.user.username}"
            return show_secret(self.request, self, label, password, self.get_cancel_url())
        messages.success(self.request, f"Added {membership}. They keep their password.")
        return self.get_cancel_url()


class MemberEditPage(MemberPage):
    form_class = MemberForm
    done_message = "The role is saved."

    def get_title(self) -> str:
        return f"Role of {self.membership.user}"

    def get_actions(self) -> list[Link]:
        return [Link("Remove from program", self.access.url("member-remove", self.membership.pk))]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": self.membership}

    def perform(self, form: MemberForm) -> str:
        services.member_save(self.access, form.instance)
        return self.get_cancel_url()


class MemberRemovePage(MemberPage):
    intro = "They will no longer see this program. What they recorded stays."
    form_class = forms.Form
    submit_label = "Remove"
    danger = True
    done_message = "Removed from the program."

    def get_title(self) -> str:
        return f"Remove {self.membership.user}"

    def perform(self, form: forms.Form) -> str:
        services.member_remove(self.access, self.membership)
        return self.get_cancel_url()
