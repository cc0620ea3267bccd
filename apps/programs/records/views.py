"""The pages that every kind of record has."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import URLPattern, path
from django.utils.text import capfirst

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.forms import ReasonForm
from apps.core.problems import Conflict, Refused
from apps.core.views import FormPage, Link, ListPage, Page
from apps.imports.models import Import
from apps.programs.records import history
from apps.programs.records.forms import RecordForm, merge_edits
from apps.programs.records.kinds import RecordKind
from apps.programs.records.storing import record_restore, record_void


class RecordPage(InProgram, Page):
    records: RecordKind = None  # type: ignore[assignment]  # given to as_view()
    record: Any = None

    def load(self) -> None:
        self.section = self.records.section or self.records.model.route
        self.help_page = self.help_page or self.records.help_page
        if "pk" in self.kwargs:
            self.record = self.fetch()

    def fetch(self) -> Any:
        return get_object_or_404(self.records.visible(self.access), pk=self.kwargs["pk"])

    def get_title(self) -> str:
        return self.title or str(self.record)

    def url(self, page: str) -> str:
        return self.access.url(self.records.route(page), *([self.record.pk] if self.record else []))

    def get_cancel_url(self) -> str:
        return self.url("detail" if self.record else "list")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        back = Link(self.records.title, self.access.url(self.records.route("list")))
        return super().get_context_data(**({"record": self.record, "back": back} | kwargs))


class RecordListPage(RecordPage, ListPage):
    def load(self) -> None:
        super().load()
        self.title, self.empty_text = self.records.title, self.records.empty_text
        self.table_class, self.filterset_class = self.records.table, self.records.filterset

    def get_queryset(self) -> QuerySet[Any]:
        return self.records.visible(self.access)

    def get_table(self, rows: Any) -> Any:
        return self.table_class(rows, access=self.access)

    def get_actions(self) -> list[Link]:
        if not self.access.has(self.records.right):
            return []
        kind = self.records.import_kind
        return [Link("Import", self.access.url("import-add", kind=kind), offered=bool(kind)), self.add_link()]

    def add_link(self) -> Link:
        return Link(f"Add {self.records.noun}", self.url("add"), primary=True)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(back=None, **kwargs)


class RecordDetailPage(RecordPage):
    template_name = "records/detail.html"

    def get_actions(self) -> list[Link]:
        actions = []
        if self.access.has(self.records.void_right or self.records.right):
            actions.append(Link("Restore" if self.record.voided_at else "Void", self.url("void")))
        if self.access.has(self.records.right) and not self.record.voided_at:
            actions.append(Link("Edit", self.url("edit")))
        return actions

    def get_facts(self) -> list[tuple[str, Any]]:
        return history.facts(self.access, self.record)

    def get_related(self) -> list[Link]:
        """Lists that bear on this record."""
        return []

    def get_revisions(self) -> list[history.Revision]:
        return history.revisions(self.access, self.record)

    def get_source(self) -> Import | None:
        return self.access.visible(Import).filter(pk=self.record.source_id or 0).first()


class RecordEditPage(RecordPage, FormPage):
    """Adds a record, or edits the one in the address."""

    def load(self) -> None:
        super().load()
        self.right, self.form_class = self.records.right, self.form_class or self.records.form
        self.title = f"Edit {self.record}" if self.record else f"Add {self.records.noun}"
        self.done_message = f"{capfirst(self.records.noun)} saved."

    def get_form_options(self) -> dict[str, Any]:
        return {"access": self.access}

    def get_form_kwargs(self) -> dict[str, Any]:
        # The form's own copy, since validation writes into it. An address may preset a new record's choices.
        start = {"instance": self.fetch()} if self.record else {"initial": self.request.GET.dict()}
        return super().get_form_kwargs() | self.get_form_options() | start

    @transaction.atomic
    def perform(self, form: RecordForm) -> str:
        record = form.build()
        self.records.save(self.access, [record])
        return record.get_absolute_url()

    def refused(self, form: Any, refusal: Refused) -> HttpResponse:
        revisions = (
            self.record.history.order_by("-history_id") if self.record and isinstance(refusal, Conflict) else None
        )
        opened = revisions and revisions.filter(version=form.cleaned_data["version"]).first()
        if not revisions or not opened:
            return super().refused(form, refusal)

        def form_on(record: Any, data: Any = None) -> Any:
            return type(form)(data, instance=record, **self.get_form_options())

        data, notes = merge_edits(form, form_on(opened.instance), form_on(self.fetch()))
        merged = form_on(self.fetch(), data)
        merged.add_error(
            None,
            f"{history.author(revisions[0].history_user)} changed this {self.records.noun} while you were editing it. "
            "Their changes and yours are both below. Check them, then save again.",
        )
        for name, note in notes.items():
            merged.add_error(name, note)
        return self.form_invalid(merged)


class RecordVoidPage(RecordPage, FormPage):
    """Voids a live record, and restores a void one."""

    form_class = ReasonForm

    def load(self) -> None:
        super().load()
        self.right: Right = self.records.void_right or self.records.right
        self.danger = not self.record.voided_at
        self.submit_label = "Void" if self.danger else "Restore"
        self.title = f"{self.submit_label} {self.record}"
        self.intro = "A void record counts in no result. It stays on file, and can be restored."

    def get_initial(self) -> dict[str, Any]:
        return {"version": self.record.version}

    def perform(self, form: ReasonForm) -> str:
        record = self.fetch()
        record.version = form.cleaned_data["version"] or record.version  # a second click must not undo the first
        (record_void if self.danger else record_restore)(
            self.access, record, form.cleaned_data["reason"], self.records.save
        )
        messages.success(self.request, "Voided." if self.danger else "Restored.")
        return self.url("detail")


PAGES: dict[str, tuple[str, type[RecordPage]]] = {
    "list": ("", RecordListPage),
    "add": ("add/", RecordEditPage),
    "detail": ("<id:pk>/", RecordDetailPage),
    "edit": ("<id:pk>/edit/", RecordEditPage),
    "void": ("<id:pk>/void/", RecordVoidPage),
}


def record_pages(records: RecordKind, **views: type[RecordPage]) -> list[URLPattern]:
    """The standard pages, with `views` in place of some. One of another name goes under the record."""
    pages = PAGES | {
        name: (PAGES[name][0] if name in PAGES else f"<id:pk>/{name}/", view) for name, view in views.items()
    }
    return [
        path(
            f"programs/<slug:key>/{records.path}/{tail}",
            view.as_view(records=records),
            name=records.route(name),
        )
        for name, (tail, view) in pages.items()
    ]
