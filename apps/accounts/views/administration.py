"""Accounts and organizations, which all programs share."""

from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse

from apps.accounts import services, tables
from apps.accounts.access import require_administrator, require_office
from apps.accounts.forms import OrganizationForm, UserForm
from apps.accounts.mixins import signed_in
from apps.accounts.models import LogEntry, Organization, User
from apps.accounts.views.account import show_secret
from apps.core.views import FormPage, Link, ListPage, Page


class UserPage(Page):
    section = "users"
    help_page = "people"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        require_administrator(signed_in(request))
        return super().dispatch(request, *args, **kwargs)

    @cached_property
    def account(self) -> User:
        return get_object_or_404(User, pk=self.kwargs["pk"])

    def get_cancel_url(self) -> str:
        return reverse("user-list")


class UserListPage(UserPage, ListPage):
    title = "Accounts"
    intro = "Make an account on a program’s People page, together with its role."
    table_class = tables.UserTable
    filterset_class = tables.UserFilterSet

    def get_queryset(self) -> QuerySet[User]:
        return User.objects.all()


class LogPage(UserPage, ListPage):
    title = "Sign-ins and changes of rights"
    section = "log"
    table_class = tables.LogTable
    filterset_class = tables.LogFilterSet

    def get_queryset(self) -> QuerySet[LogEntry]:
        return LogEntry.objects.all()


class UserEditPage(UserPage, FormPage):
    form_class = UserForm
    done_message = "The account is saved."

    def get_title(self) -> str:
        return f"Account {self.account.username}"

    def get_actions(self) -> list[Link]:
        return [Link("Reset password", reverse("user-password", args=[self.account.pk]))]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": self.account}

    def perform(self, form: UserForm) -> str:
        services.user_update(signed_in(self.request), form.instance)
        return reverse("user-list")


class PasswordResetPage(UserPage, FormPage):
    intro = (
        "The present password stops working, and any sign-in lock, second factor and single sign-on link is removed."
    )
    form_class = forms.Form
    submit_label = "Make a new password"

    def get_title(self) -> str:
        return f"Reset the password of {self.account.username}"

    def perform(self, form: forms.Form) -> HttpResponse:
        password = services.password_reset(signed_in(self.request), self.account)
        return show_secret(self.request, self, f"Password of {self.account.username}", password, reverse("user-list"))


class OrganizationPage(Page):
    section = "organizations"
    help_page = "people"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        require_office(signed_in(request))
        return super().dispatch(request, *args, **kwargs)


class OrganizationListPage(OrganizationPage, ListPage):
    title = "Organizations"
    empty_text = "Add the suppliers of your items. A contractor sees what its organization supplies."
    table_class = tables.OrganizationTable
    filterset_class = tables.OrganizationFilterSet

    def get_actions(self) -> list[Link]:
        return [Link("Add organization", reverse("organization-add"), primary=True)]

    def get_queryset(self) -> QuerySet[Organization]:
        return Organization.objects.all()


class OrganizationEditPage(OrganizationPage, FormPage):
    form_class = OrganizationForm
    done_message = "The organization is saved."

    def get_title(self) -> str:
        return "Edit organization" if "pk" in self.kwargs else "Add organization"

    def get_cancel_url(self) -> str:
        return reverse("organization-list")

    def get_form_kwargs(self) -> dict[str, Any]:
        instance = get_object_or_404(Organization, pk=self.kwargs["pk"]) if "pk" in self.kwargs else None
        return super().get_form_kwargs() | {"instance": instance}

    def perform(self, form: OrganizationForm) -> str:
        services.organization_save(signed_in(self.request), form.instance)
        return self.get_cancel_url()
