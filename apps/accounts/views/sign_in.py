"""Signing in: the password, a mailed reset, and the second factor."""

import base64
from typing import Any

import qrcode
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import reverse, reverse_lazy
from django.utils.http import url_has_allowed_host_and_scheme
from django_otp import login as mark_verified
from django_otp.plugins.otp_totp.models import TOTPDevice
from qrcode.image.svg import SvgPathImage

from apps.accounts import services
from apps.accounts.log import Event, log_change, log_visit
from apps.accounts.mixins import signed_in
from apps.core.problems import Refused
from apps.core.views import FormPage


class SignInPage(auth.LoginView):
    template_name = "accounts/sign_in.html"
    extra_context = {"heading": "Sign in", "button": "Sign in"}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(has_sso=bool(settings.OIDC_ISSUER), can_reset=can_mail_links(), **kwargs)


def can_mail_links() -> bool:
    return bool(settings.EMAIL_HOST and settings.PUBLIC_URL)


class ForgottenPage(auth.PasswordResetView):
    template_name = "accounts/card_form.html"
    email_template_name = "accounts/reset_mail.txt"
    subject_template_name = "accounts/reset_subject.txt"
    extra_context = {"heading": "Lost password", "button": "Mail me a link"}

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not can_mail_links():
            raise Http404
        self.extra_email_context = {"address": settings.PUBLIC_URL}
        return super().dispatch(request, *args, **kwargs)

    def get_success_url(self) -> str:
        messages.info(self.request, "If an account has that address, a link is on its way. It works once, for an hour.")
        return reverse("sign-in")


class NewPasswordPage(auth.PasswordResetConfirmView):
    template_name = "accounts/card_form.html"
    success_url = reverse_lazy("sign-in")
    extra_context = {"heading": "Choose a new password", "button": "Save"}

    def form_valid(self, form: Any) -> HttpResponse:
        log_visit(Event.PASSWORD, form.user.username, self.request, "By a mailed link")
        messages.success(self.request, "Your password is changed.")
        return super().form_valid(form)


class CodeForm(forms.Form):
    code = forms.CharField(
        label="Code from your authenticator app",
        widget=forms.TextInput({"autocomplete": "one-time-code", "inputmode": "numeric", "autofocus": True}),
    )


class TwoFactorPage(FormPage):
    """Sets the second factor up, asks for it after the password, or turns it off."""

    template_name = "accounts/two_factor.html"
    form_class = CodeForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        user = signed_in(request)
        self.device = TOTPDevice.objects.filter(user=user).order_by("-confirmed").first()
        self.device = self.device or TOTPDevice.objects.create(user=user, name="app", confirmed=False)
        self.removing = self.device.confirmed and user.is_verified()  # type: ignore[attr-defined]
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        if self.device.confirmed:
            heading, button = (
                ("Turn off two-factor sign-in", "Turn off") if self.removing else ("Two-factor sign-in", "Sign in")
            )
            return super().get_context_data(heading=heading, button=button, **kwargs)
        picture = base64.b64encode(qrcode.make(self.device.config_url, image_factory=SvgPathImage).to_string()).decode()
        key = base64.b32encode(self.device.bin_key).decode()
        return super().get_context_data(
            heading="Set up two-factor sign-in", button="Turn on", picture=picture, key=key, **kwargs
        )

    def perform(self, form: CodeForm) -> str:
        user = signed_in(self.request)
        with transaction.atomic():  # so that guesses sent at once still each lengthen the wait
            device = TOTPDevice.objects.select_for_update().get(pk=self.device.pk)
            is_right = device.verify_token(form.cleaned_data["code"].replace(" ", ""))
        if not is_right:
            log_visit(Event.REFUSED, user.username, self.request, "Wrong second factor")
            raise Refused(
                "That code is wrong or already used. Wait for the next one; each wrong code lengthens the wait.", "code"
            )
        if self.removing:
            services.two_factor_remove(user, user)
            messages.success(self.request, "Two-factor sign-in is off.")
            return reverse("account")
        if not device.confirmed:
            TOTPDevice.objects.filter(pk=device.pk).update(confirmed=True)
            log_change(Event.TWO_FACTOR, user, user, "Turned on")
            messages.success(self.request, "Two-factor sign-in is on. From now on, signing in asks for a code.")
        mark_verified(self.request, device)
        onward = self.request.GET.get("next", "")
        return onward if onward.startswith("/") and url_has_allowed_host_and_scheme(onward, None) else reverse("home")
