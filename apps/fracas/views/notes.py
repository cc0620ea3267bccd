from typing import Any

from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.forms import ReasonForm
from apps.core.views import FormPage
from apps.fracas.forms.reports import AttachmentForm, CommentForm
from apps.fracas.models import Attachment
from apps.fracas.services import notes
from apps.programs.records.storing import record_void
from apps.programs.records.views import RecordPage


class CommentPage(RecordPage, FormPage):
    form_class = CommentForm
    submit_label = "Comment"

    def perform(self, form: CommentForm) -> str:
        notes.comment_add(self.access, self.record, form.cleaned_data["text"])
        return self.url("detail") + "#history"


class AttachPage(RecordPage, FormPage):
    right = Right.REPORT
    form_class = AttachmentForm
    submit_label = "Attach"
    done_message = "Attached."

    def perform(self, form: AttachmentForm) -> str:
        notes.attachments_add(self.access, self.record, form.cleaned_data["file"])
        return self.url("detail")


def attachment_response(attachment: Attachment) -> FileResponse:
    """A photo is shown. Anything else is only ever a download, and could run nothing if it were opened."""
    response = FileResponse(
        attachment.file.open("rb"),
        as_attachment=not attachment.image_type,
        filename=attachment.name,
        content_type=attachment.image_type or "application/octet-stream",
    )
    response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    response["Cache-Control"] = "private"
    return response


class AttachmentView(InProgram):
    def load(self) -> None:
        self.attachment = get_object_or_404(self.access.live(Attachment), pk=self.kwargs["pk"])


class AttachmentFile(AttachmentView):
    def get(self, request: HttpRequest, **kwargs: Any) -> FileResponse:
        return attachment_response(self.attachment)


class AttachmentVoidPage(AttachmentView, FormPage):
    right = Right.MANAGE
    section = "failure"
    form_class = ReasonForm
    intro = "It will no longer be served. The timeline will say that it was withdrawn."
    submit_label = "Withdraw"
    danger = True

    def get_title(self) -> str:
        return f"Withdraw {self.attachment}"

    def get_cancel_url(self) -> str:
        return self.attachment.report.get_absolute_url()

    def perform(self, form: ReasonForm) -> str:
        record_void(self.access, self.attachment, form.cleaned_data["reason"], notes.attachments_save)
        return self.get_cancel_url()
