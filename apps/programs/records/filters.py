"""Filters for a program's records. Their choices hold only what the user can see."""

from collections.abc import Iterable
from html import escape
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.forms.utils import flatatt
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field

from apps.programs.models import Item, Record, Test
from apps.programs.tree import ItemTree


class PlainSelect(forms.Select):
    """Django renders a template for each option, which for 500 items takes longer than the rest of the page."""

    def pairs(self) -> Iterable[Any]:
        return self.choices

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        options = "".join(
            f'<option value="{escape(key)}"{" selected" if key == value else ""}>{escape(str(label))}</option>'
            for key, label in self.pairs()
        )
        tag = '<select name="{}"{}>{}</select>'
        return format_html(tag, name, flatatt(self.build_attrs(self.attrs, attrs)), mark_safe(options))


class NameSelect(PlainSelect):
    def pairs(self) -> Iterable[Any]:
        names = self.choices.queryset.values_list("name", flat=True)  # type: ignore[attr-defined]
        return [("", "Any"), *((name, name) for name in names)]


@extend_schema_field(OpenApiTypes.STR)
class NamedFilter(django_filters.ModelChoiceFilter):
    def __init__(self, model: type[Record], field_name: str, **options: Any) -> None:
        def choices(request: Any) -> QuerySet[Any]:
            access = getattr(request, "access", None)  # there is none while the API schema is drawn up
            return access.live(model) if access else model._default_manager.none()

        label = str(model._meta.verbose_name).capitalize()
        defaults = {"label": label, "to_field_name": "name", "empty_label": "Any", "widget": NameSelect}
        super().__init__(field_name=field_name, queryset=choices, **(defaults | options))


class ItemFilter(NamedFilter):
    """An item and all below it."""

    def __init__(self, field_name: str = "item", **options: Any) -> None:
        super().__init__(Item, field_name, **options)

    def filter(self, qs: QuerySet[Any], value: Item | None) -> QuerySet[Any]:
        if value is None:
            return qs
        return qs.filter(**{f"{self.field_name}__in": ItemTree.of(value.program).subtree(value.pk)})


class ChoiceFilter(django_filters.ChoiceFilter):
    def __init__(self, label: str, choices: Any, **options: Any) -> None:
        super().__init__(label=label, choices=choices, empty_label="Any", widget=PlainSelect, **options)


class RecordFilterSet(django_filters.FilterSet):
    voided = django_filters.ChoiceFilter(
        label="Void records",
        choices=[("include", "Show too"), ("only", "Show only")],
        empty_label="Hide",
        method="skip",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("date_from", "date_to", "voided"):  # inherited filters would come first
            if name in self.filters:
                self.filters[name] = self.filters.pop(name)

    def skip(self, queryset: QuerySet[Any], name: str, value: Any) -> QuerySet[Any]:
        return queryset

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        # Here rather than in the filter, which is not called when its box is left empty.
        if (wanted := self.form.cleaned_data["voided"]) != "include":
            queryset = queryset.filter(voided_at__isnull=wanted != "only")
        return super().filter_queryset(queryset)


class DatedFilterSet(RecordFilterSet):
    date_from = django_filters.DateFilter("date", "gte", label="From")
    date_to = django_filters.DateFilter("date", "lte", label="To")


class ItemTestFilterSet(RecordFilterSet):
    test = NamedFilter(Test, "test")
    item = ItemFilter()
