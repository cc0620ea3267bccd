from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Right
from apps.accounts.mixins import InProgramApi
from apps.core.api import ReasonSerializer, validated
from apps.core.forms import ReasonForm
from apps.core.views import FormPage
from apps.imports.api import ImportSerializer
from apps.imports.models import Import
from apps.imports.views import ImportPage
from apps.programs.records.undo import import_undo


class UndoPage(ImportPage, FormPage):
    right = Right.REPORT
    form_class = ReasonForm
    danger = True
    submit_label = "Undo"
    intro = "What the file added is voided, and what it changed is changed back. The history keeps both."

    def load(self) -> None:
        super().load()
        if self.upload.kind == "hours":
            self.intro += (
                " Failures in those hours stay. A later entry given as a meter reading is counted again"
                " from the reading before, so it takes on the voided hours."
            )

    def get_title(self) -> str:
        return f"Undo the import of {self.upload}"

    def perform(self, form: ReasonForm) -> str:
        import_undo(self.access, self.upload, form.cleaned_data["reason"])
        return self.upload.get_absolute_url()


class UndoView(InProgramApi):
    write_right = Right.REPORT

    def load(self) -> None:
        self.upload = get_object_or_404(self.access.visible(Import), pk=self.kwargs["pk"])

    @extend_schema(request=ReasonSerializer, responses=ImportSerializer)
    def post(self, request: Request, **kwargs: Any) -> Response:
        """Void what the import added, and change back what it changed."""
        import_undo(self.access, self.upload, validated(ReasonSerializer, request)["reason"])
        return Response(ImportSerializer(self.upload).data)
