"""Pages of a list, in the browser and the API."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.db.models import QuerySet

from apps.core.counting import count_up_to


class RecordPaginator(Paginator):
    """Finds a page's ids and then reads those records, so that the database joins and sorts no whole rows."""

    more_than: int | None = None  # set if counting stopped short

    def __init__(self, rows: QuerySet[Any] | list[Any], per_page: int) -> None:
        if isinstance(rows, QuerySet):
            # Rows that tie could otherwise come in another order for each page, and be shown twice or never.
            rows = rows.order_by(*(rows.query.order_by or rows.model._meta.ordering), "pk")
        super().__init__(rows, per_page)

    def count_up_to(self, most: int) -> None:
        if isinstance(self.object_list, QuerySet):
            self.count = count_up_to(self.object_list, most)
            self.more_than = most if self.count > most else None

    def page(self, number: int | str) -> Page:
        page = super().page(number)
        if isinstance(self.object_list, QuerySet) and isinstance(page.object_list, QuerySet):
            ids = list(page.object_list.values_list("pk", flat=True))
            found = self.object_list.order_by().in_bulk(ids)
            page.object_list = [found[pk] for pk in ids if pk in found]  # one may have been voided meanwhile
        return page
