"""A user's own account."""

from typing import Any

from django import forms
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers

from apps.accounts import services
from apps.accounts.forms import ProfileForm, TokenForm
from apps.accounts.log import Event, log_visit
from apps.accounts.mixins import signed_in
from apps.accounts.models import Token
from apps.core.views import FormPage, Link, Page


def show_secret(request: HttpRequest, view: Page, label: str, secret: str, next_url: str) -> HttpResponse:
    """In the response itself, since a message would leave the secret in a cookie."""
    response = render(
        request, "accounts/secret.html", {"view": view, "label": label, "secret": secret, "next": next_url}
    )
    add_never_cache_headers(response)
    return response


class AccountPage(FormPage):
    section = "account"
    help_page = "people"

    def get_cancel_url(self) -> str:
        return reverse("account")


class ProfilePage(AccountPage):
    template_name = "accounts/account.html"
    title = "Your account"
    form_class = ProfileForm
    done_message = "Your details are saved."

    def get_actions(self) -> list[Link]:
        return [
            Link("Change password", reverse("password-change")),
            Link("Two-factor sign-in", reverse("two-factor")),
            Link("New API token", reverse("token-add")),
        ]

    def get_cancel_url(self) -> str:
        return ""

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": self.request.user}

    def perform(self, form: ProfileForm) -> str:
        services.user_update(signed_in(self.request), form.instance)
        return reverse("account")


class PasswordChangePage(AccountPage):
    title = "Change your password"
    form_class = PasswordChangeForm
    done_message = "Your password is changed."

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"user": self.request.user}

    def perform(self, form: Any) -> str:
        update_session_auth_hash(self.request, form.save())
        log_visit(Event.PASSWORD, form.user.username, self.request)
        return reverse("account")


class TokenAddPage(AccountPage):
    title = "New API token"
    intro = "A script that sends this token has your rights."
    help_page = "api"
    form_class = TokenForm
    submit_label = "Make token"

    def perform(self, form: TokenForm) -> HttpResponse:
        token, secret = services.token_create(signed_in(self.request), **form.cleaned_data)
        return show_secret(self.request, self, f"Token “{token}”", secret, reverse("account"))


class TokenRevokePage(AccountPage):
    intro = "Scripts that send it will be refused from now on."
    form_class = forms.Form
    submit_label = "Revoke"
    danger = True
    done_message = "The token is revoked."

    def get_token(self) -> Token:
        return get_object_or_404(signed_in(self.request).tokens, pk=self.kwargs["pk"])

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.title = f"Revoke the token “{self.get_token()}”"
        return super().dispatch(request, *args, **kwargs)

    def perform(self, form: forms.Form) -> str:
        services.token_revoke(self.get_token())
        return reverse("account")
