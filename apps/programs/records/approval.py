"""The page and the API action by which a record is approved."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Access, Right
from apps.core.api import ReasonSerializer, validated
from apps.core.forms import ReasonForm
from apps.core.views import FormPage
from apps.programs.records.api import RecordViewSet
from apps.programs.records.views import RecordPage

Approve = Callable[[Access, Any, str], None]


class ApprovalPage(RecordPage, FormPage):
    service: Approve
    right = Right.OVERSEE
    form_class = ReasonForm
    submit_label = "Approve"
    done_message = "Approved."

    def get_title(self) -> str:
        return f"{self.submit_label}: {self.record}"

    def get_initial(self) -> dict[str, Any]:
        return {"version": self.record.version}

    def perform(self, form: ReasonForm) -> str:
        record = self.fetch()
        record.version = form.cleaned_data["version"] or record.version  # what the approver read
        self.service(self.access, record, form.cleaned_data["reason"])
        return self.url("detail")


class ApprovalViewSet(RecordViewSet):
    approval: Approve
    approval_right = Right.OVERSEE

    def load(self) -> None:
        super().load()
        if self.action == "approve":
            self.write_right = self.approval_right

    @extend_schema(request=ReasonSerializer)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, **kwargs: Any) -> Response:
        self.approval(self.access, self.record, validated(ReasonSerializer, request)["reason"])
        return self.show(self.record)
