"""Filters that pages and the API share."""

import operator
from functools import reduce
from typing import Any

import django_filters
from django.db.models import Q, QuerySet


class SearchFilter(django_filters.CharFilter):
    """Every word must occur in one of the fields."""

    def __init__(self, *fields: str) -> None:
        super().__init__(label="Search", max_length=200)
        self.search_fields = fields

    def filter(self, qs: QuerySet[Any], value: str | None) -> QuerySet[Any]:
        for word in (value or "").split():
            qs = qs.filter(reduce(operator.or_, (Q(**{f"{name}__icontains": word}) for name in self.search_fields)))
        return qs
