from contextlib import suppress
from typing import Any

from django import forms
from django.contrib import messages
from django.core.files.base import ContentFile
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404, redirect
from django_htmx.http import HttpResponseClientRefresh

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.problems import Refused
from apps.core.views import FormPage, Link, ListPage, Page
from apps.imports import downloads, services
from apps.imports.forms import MappingForm, UploadForm
from apps.imports.kinds import KINDS
from apps.imports.layout import Layout
from apps.imports.models import Import
from apps.imports.preparing import read_within_limit
from apps.imports.tables import ImportFilterSet, ImportTable

# For each option of a layout that the reader may ask for: the question, and each answer's key, words and value.
QUESTIONS: dict[str, tuple[str, list[tuple[str, str, Any]]]] = {
    "date_order": (
        "Which comes first in its dates?",
        [("dmy", "The day comes first", "dmy"), ("mdy", "The month comes first", "mdy")],
    ),
    "decimal_mark": (
        "How does it write decimals?",
        [("point", "With a point, as in 1,234.5", "."), ("comma", "With a comma, as in 1.234,5", ",")],
    ),
    "match_zeros": (
        "Did a spreadsheet strip the leading zeros from its serials?",
        [("zeros", "Match the serials that lost their zeros", True)],
    ),
}
ANSWERS = {key: {option: value} for option, (_, answers) in QUESTIONS.items() for key, _, value in answers}
PROBLEMS_SHOWN = 500


class ImportPage(InProgram):
    section = "import"
    help_page = "importing"

    def load(self) -> None:
        if "pk" in self.kwargs:
            self.upload = get_object_or_404(self.access.visible(Import), pk=self.kwargs["pk"])
            self.kind = KINDS[self.upload.kind]

    def get_cancel_url(self) -> str:
        return self.access.url("import-list")


class ImportListPage(ImportPage, ListPage):
    title = "Imports"
    empty_text = "No files yet. Import items, hours or failures from a spreadsheet."
    table_class = ImportTable
    filterset_class = ImportFilterSet

    def get_actions(self) -> list[Link]:
        return [Link("Import a file", self.access.url("import-add"), True, offered=self.access.has(Right.REPORT))]

    def get_queryset(self) -> QuerySet[Import]:
        return self.access.visible(Import).select_related("program", "user").defer("preview", "heading")


class UploadPage(ImportPage, FormPage):
    template_name = "imports/upload.html"
    title = "Import a file"
    right = Right.REPORT
    form_class = UploadForm
    submit_label = "Upload"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {
            "access": self.access,
            "initial": {"kind": self.request.GET.get("kind")},
        }

    def templates(self) -> list[Link]:
        return [
            Link(kind.label, self.access.url("import-template", kind.name))
            for kind in KINDS.values()
            if self.access.has(kind.right)
        ]

    def perform(self, form: UploadForm) -> str:
        file = form.cleaned_data["file"] or ContentFile(form.cleaned_data["pasted"].encode(), "Pasted cells.tsv")
        content = read_within_limit(file, file.size)
        upload = services.import_upload(
            self.access, kind=form.cleaned_data["kind"], name=file.name or "", content=content
        )
        return self.access.url("import-map", upload.pk)


class OpenImportPage(ImportPage, FormPage):
    right = Right.REPORT

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return redirect(self.upload) if self.upload.committed_at else super().get(request, *args, **kwargs)


class MappingPage(OpenImportPage):
    template_name = "imports/mapping.html"
    form_class = MappingForm
    submit_label = "Preview"

    def get_title(self) -> str:
        return f"Map the columns of {self.upload}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"access": self.access, "upload": self.upload}

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "sheet" not in request.POST:
            return super().post(request, *args, **kwargs)
        try:
            services.import_choose_sheet(self.access, self.upload, request.POST["sheet"])
        except Refused as refusal:
            messages.error(request, refusal.problems[0].message)
        return redirect(request.path)

    def perform(self, form: MappingForm) -> str:
        services.import_map(self.access, self.upload, form.as_layout())
        return self.access.url("import-preview", self.upload.pk)


class PreviewPage(OpenImportPage):
    template_name = "imports/preview.html"
    form_class = forms.Form

    def get_title(self) -> str:
        return f"Preview of {self.upload}"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not (self.upload.preview or self.upload.is_running or self.upload.committed_at):
            return redirect(self.access.url("import-map", self.upload.pk))
        if "HX-Request" in request.headers and not self.upload.is_running:
            return HttpResponseClientRefresh()
        return super().get(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        preview = self.upload.preview
        sample = preview.get("sample", [])
        fields = [each for each in self.kind.fields if sample and each.name in sample[0]["values"]]
        return super().get_context_data(
            outcome=preview,
            problems=preview.get("problems", [])[:PROBLEMS_SHOWN],
            questions=[QUESTIONS[option] for option in preview.get("questions", ())],
            fields=fields,
            rows=[(row, [row["values"][each.name] for each in fields]) for row in sample],
            **kwargs,
        )

    def perform(self, form: forms.Form) -> str:
        with suppress(Refused):  # the page then shows that it is under way, or already imported
            if answer := ANSWERS.get(self.request.POST.get("answer", "")):
                services.import_map(self.access, self.upload, Layout(**self.upload.layout | answer))
            else:
                services.import_start(self.access, self.upload, commit=True)
        return self.request.path


class ImportDetailPage(ImportPage, Page):
    template_name = "imports/detail.html"

    def get_title(self) -> str:
        return str(self.upload)

    def get_actions(self) -> list[Link]:
        actions = [Link("Download the file", self.access.url("import-file", self.upload.pk))]
        if not self.upload.committed_at and self.access.has(self.kind.right):
            actions.append(Link("Continue", self.access.url("import-preview", self.upload.pk), primary=True))
        if self.upload.committed_at and not self.upload.undone_at and self.access.has(self.kind.right):
            actions.append(Link("Undo", self.access.url("import-undo", self.upload.pk)))
        return actions

    def records_url(self) -> str:
        return self.access.url(self.kind.list_route)


class ImportFile(ImportPage):
    def get(self, request: HttpRequest, **kwargs: Any) -> FileResponse:
        return FileResponse(
            self.upload.file.open("rb"),
            as_attachment=True,
            filename=self.upload.name,
            content_type="application/octet-stream",
        )


class MarkedFile(ImportPage):
    def get(self, request: HttpRequest, **kwargs: Any) -> FileResponse:
        return downloads.marked_file(self.upload)


class TemplateFile(ImportPage):
    def get(self, request: HttpRequest, **kwargs: Any) -> FileResponse:
        if kwargs["kind"] not in KINDS:
            raise Http404
        return downloads.template(KINDS[kwargs["kind"]])
