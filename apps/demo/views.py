from typing import Any

from django import forms
from django.http import HttpRequest
from django.urls import reverse

from apps.accounts.access import require_administrator
from apps.accounts.mixins import signed_in
from apps.core.views import FormPage
from apps.demo.services import demo_remove


class DemoRemovePage(FormPage):
    title = "Remove the demo"
    intro = (
        "This deletes the demo program, everything recorded in it, and its accounts. "
        "The command “reltrack demo load” makes a fresh one."
    )
    section = "home"
    form_class = forms.Form
    submit_label = "Remove the demo"
    danger = True
    done_message = "The demo program and its accounts are gone."

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        require_administrator(signed_in(request))
        return super().dispatch(request, *args, **kwargs)

    def get_cancel_url(self) -> str:
        return reverse("home")

    def perform(self, form: forms.Form) -> str:
        demo_remove(signed_in(self.request))
        return reverse("home")
