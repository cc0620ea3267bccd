from dataclasses import replace
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.problems import Refused
from apps.core.views import FormPage, Link, ListPage, Page
from apps.imports import services
from apps.imports.forms import MappingForm, UploadForm
from apps.imports.kinds import KINDS
from apps.imports.layout import Layout
from apps.imports.models import Import
from apps.imports.tables import ImportFilterSet, ImportTable

ROWS_SHOWN = 50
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
        return [Link("Import a file", self.access.url("import-add"), primary=True)] * self.access.has(Right.REPORT)

    def get_queryset(self) -> QuerySet[Import]:
        return self.access.visible(Import).select_related("program", "user")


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

    def perform(self, form: UploadForm) -> str:
        file = form.cleaned_data["file"]
        upload = services.import_upload(
            self.access, kind=form.cleaned_data["kind"], name=file.name, content=file.read()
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
        layout, content = Layout(**self.upload.layout), self.upload.content()
        self.sheet = services.open_sheet(self.kind.name, content, layout)
        if (name := self.request.GET.get("sheet")) in self.sheet.sheet_names:
            try:
                self.sheet = services.open_sheet(self.kind.name, content, Layout(sheet=name))
                layout = replace(layout, sheet=name, columns={}).completed(self.kind, self.sheet)
            except Refused as refusal:
                messages.error(self.request, refusal.problems[0].message)
        return super().get_form_kwargs() | {
            "access": self.access,
            "kind": self.kind,
            "sheet": self.sheet,
            "layout": layout,
        }

    def perform(self, form: MappingForm) -> str:
        services.import_map(self.access, self.upload, form.as_layout())
        return self.access.url("import-preview", self.upload.pk)


class PreviewPage(OpenImportPage):
    template_name = "imports/preview.html"
    form_class = forms.Form

    def get_title(self) -> str:
        return f"Preview of {self.upload}"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        try:
            outcome = services.import_preview(self.access, self.upload)
        except Refused as refusal:
            return context | {"problems": refusal.problems, "problem_count": len(refusal.problems)}
        fields = [each for each in self.kind.fields if outcome.rows and each.name in outcome.rows[0].values]
        # Changes overwrite something, so they are the rows to look at first.
        order = {"changed": 0, "new": 1}
        rows = sorted(outcome.rows, key=lambda row: order.get(outcome.effects.get(row.line, ""), 2))[:ROWS_SHOWN]
        return context | {
            "outcome": outcome.counts() | {"notes": outcome.notes},
            "problems": outcome.problems[:PROBLEMS_SHOWN],
            "problem_count": len(outcome.problems),
            "fields": fields,
            "rows": [(row.line, outcome.effects.get(row.line), [row.values[f.name] for f in fields]) for row in rows],
        }

    def perform(self, form: forms.Form) -> str:
        try:
            services.import_commit(self.access, self.upload)
        except Refused:
            return self.request.path  # which shows what is wrong now, or that it has been imported
        return self.upload.get_absolute_url()


class ImportDetailPage(ImportPage, Page):
    template_name = "imports/detail.html"

    def get_title(self) -> str:
        return str(self.upload)

    def get_actions(self) -> list[Link]:
        actions = [Link("Download the file", self.access.url("import-file", self.upload.pk))]
        if not self.upload.committed_at and self.access.has(self.kind.right):
            actions.append(Link("Continue", self.access.url("import-map", self.upload.pk), primary=True))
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
