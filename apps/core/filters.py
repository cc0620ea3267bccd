"""Filters that pages and the API share."""

from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet

from apps.core.text_index import containing, ids_holding


class SearchFilter(django_filters.CharFilter):
    """Every word must occur in one of the fields."""

    def __init__(self, *fields: str) -> None:
        super().__init__(label="Search", max_length=200)
        self.search_fields = fields

    def matching(self, word: str) -> Q:
        return containing(self.search_fields, word)

    def candidates(self, model: Any, word: str) -> list[int] | None:
        return ids_holding(model, self.search_fields, word)

    def filter(self, qs: QuerySet[Any], value: str | None) -> QuerySet[Any]:
        words = (value or "").split()
        if words and (ids := self.candidates(qs.model, max(words, key=len))) is not None:
            qs = qs.filter(pk__in=ids)
        return qs.filter(*map(self.matching, words))


class IdFilter(django_filters.NumberFilter):
    """For links from another page. It has no box of its own."""

    field_class = forms.IntegerField

    def __init__(self, field_name: str | None = None) -> None:
        super().__init__(field_name, widget=forms.HiddenInput, min_value=0, max_value=10**18)
