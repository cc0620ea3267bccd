from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from apps.accounts.access import Right, require_office
from apps.accounts.mixins import InProgram, signed_in
from apps.core.views import FormPage
from apps.programs import services
from apps.programs.forms import ProgramForm
from apps.programs.models import Program
from apps.programs.records.history import Revision, revisions


class ProgramAddPage(FormPage):
    title = "New program"
    section = "home"
    help_page = "getting-started"
    form_class = ProgramForm
    submit_label = "Create program"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        require_office(signed_in(request))
        return super().dispatch(request, *args, **kwargs)

    def get_cancel_url(self) -> str:
        return reverse("home")

    def perform(self, form: ProgramForm) -> str:
        return services.program_create(signed_in(self.request), form.instance).get_absolute_url()


class ProgramSettingsPage(InProgram, FormPage):
    template_name = "programs/settings.html"
    title = "Settings"
    section = "settings"
    help_page = "records#programs"
    right = Right.MANAGE
    form_class = ProgramForm
    done_message = "The settings are saved."

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"instance": Program.objects.get(pk=self.access.program.pk)}

    def get_revisions(self) -> list[Revision]:
        return revisions(self.access, self.access.program)

    def perform(self, form: ProgramForm) -> str:
        services.program_update(self.access, form.instance)
        return self.request.path
