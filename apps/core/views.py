"""The three shapes that nearly every page has: a plain page, a list, and a form that calls a service."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.db import OperationalError
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect
from django.utils.text import slugify
from django.views.generic import TemplateView
from django.views.generic.edit import FormMixin
from django_filters import FilterSet
from django_tables2 import RequestConfig, Table
from django_tables2.rows import BoundRows

from apps.core import exports
from apps.core.forms import show_refusal
from apps.core.paging import RecordPaginator
from apps.core.problems import Refused
from apps.core.storage import storage_fault

PAGE_ROWS = 50
COUNTED = 10_000  # a list counts no further unless it is asked to


@dataclass(frozen=True)
class Link:
    label: str
    url: str
    primary: bool = False
    offered: bool = True  # a page leaves out the action that its user may not take

    def __str__(self) -> str:
        return self.label


def number_in(query: QueryDict, name: str) -> int | None:
    """An id or a count from an address or a form. Anything else is taken as absent."""
    text = query.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 19 else None


class Page(TemplateView):
    title = ""
    intro = ""
    help_page = ""
    section = ""  # the entry of the menu to mark
    report = ""  # the subject of the document that it can export

    def get_title(self) -> str:
        return self.title

    def get_actions(self) -> list[Link]:
        """The buttons beside the title."""
        return []


class ListPage(Page):
    """Sorts, filters, pages and exports; all of it lives in the URL."""

    template_name = "core/list.html"
    table_class: type[Table]
    filterset_class: type[FilterSet] | None = None
    empty_text = "Nothing here yet."

    def get_queryset(self) -> QuerySet[Any] | list[Any]:
        raise NotImplementedError

    def get_table(self, rows: Any) -> Table:
        return self.table_class(rows)

    def paginate(self, table: Table) -> None:
        query = self.request.GET
        table.paginator = RecordPaginator(table.data.data, PAGE_ROWS)
        if "count" not in query:
            table.paginator.count_up_to(max(COUNTED, ((number_in(query, "page") or 0) % 10**9 + 1) * PAGE_ROWS))
        table.page = table.paginator.get_page(query.get("page"))
        table.page.object_list = BoundRows(table.page.object_list, table)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        rows, filterset = self.get_queryset(), None
        if self.filterset_class:
            filterset = self.filterset_class(request.GET, rows, request=request)
            rows = filterset.qs if filterset.is_valid() else filterset.queryset.none()
        table = self.get_table(rows)
        RequestConfig(request, paginate=False).configure(table)
        if (extension := request.GET.get("export", "")) in exports.FORMATS:
            try:
                return exports.download(table, slugify(self.get_title()), extension)
            except Refused as refusal:
                messages.error(request, str(refusal))
        self.paginate(table)
        return self.render_to_response(self.get_context_data(table=table, filterset=filterset))


class FormPage(FormMixin[Any], Page):
    """Hands a valid form to a service. A refusal comes back on the form, with what was typed."""

    template_name = "core/form.html"
    submit_label = "Save"
    danger = False
    done_message = ""

    def perform(self, form: Any) -> str | HttpResponseBase:
        """Call the service, and return the address to go to or a whole response."""
        raise NotImplementedError

    def get_cancel_url(self) -> str:
        return ""

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        form = self.get_form()
        if not form.is_valid():
            return self.form_invalid(form)
        try:
            outcome = self.perform(form)
        except Refused as refusal:
            return self.refused(form, refusal)
        except (OSError, OperationalError) as error:
            if not (fault := storage_fault(error)):
                raise
            return self.refused(form, Refused(fault))
        if self.done_message:
            messages.success(request, self.done_message)
        return redirect(outcome) if isinstance(outcome, str) else outcome

    def refused(self, form: Any, refusal: Refused) -> HttpResponse:
        show_refusal(form, refusal)
        return self.form_invalid(form)
