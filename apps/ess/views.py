from typing import Any

from django import forms
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import Right
from apps.accounts.mixins import InProgramApi
from apps.analyses.kinds import Json
from apps.analyses.selectors import analyses_with_figures
from apps.core.api import StrictFields, validated
from apps.core.views import FormPage, Link, ListPage
from apps.ess import services
from apps.ess.checking import check_blocks
from apps.ess.timeline import TimelineTable, unit_timeline
from apps.programs.models import Unit
from apps.programs.records.api import RecordViewSet
from apps.programs.records.views import RecordDetailPage, RecordListPage, RecordPage


class TabbedList(RecordListPage):
    template_name = "ess/list.html"


class ScreeningListPage(TabbedList):
    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        checks = analyses_with_figures(self.access, "screening").order_by("item__name")
        parts = [block for each in checks if each.result for block in check_blocks(each.result.figures, str(each.item))]
        return super().get_context_data(parts=parts, **kwargs)


class RemovalPage(RecordDetailPage):
    def get_actions(self) -> list[Link]:
        may_raise = self.access.has(Right.MANAGE) and not (self.record.report_id or self.record.voided_at)
        return [*super().get_actions(), Link("Raise a failure report", self.url("raise"), True, offered=may_raise)]


class RaiseForm(forms.Form):
    symptom = forms.CharField(widget=forms.Textarea)


class RaisePage(RecordPage, FormPage):
    right = Right.MANAGE
    form_class = RaiseForm
    intro = "The report takes the removal’s item, serial and date. The two stay one event."
    submit_label = "Raise a failure report"

    def get_initial(self) -> dict[str, Any]:
        return {"symptom": self.record.description}

    def perform(self, form: RaiseForm) -> str:
        return services.removal_raise(self.access, self.record, form.cleaned_data["symptom"]).get_absolute_url()


class RaiseSerializer(StrictFields):
    symptom = serializers.CharField()


class RemovalViewSet(RecordViewSet):
    @extend_schema(request=RaiseSerializer)
    @action(detail=True, methods=["post"], url_path="raise", url_name="raise")
    def raise_report(self, request: Request, **kwargs: Any) -> Response:
        """Make a failure report of the removal, once."""
        services.removal_raise(self.access, self.record, validated(RaiseSerializer, request)["symptom"])
        return self.show(self.record)


class TimelinePage(RecordPage, ListPage):
    table_class = TimelineTable
    empty_text = "Nothing is recorded for this serial yet."

    def get_title(self) -> str:
        return f"History of {self.record}"

    def get_queryset(self) -> list[Json]:
        return unit_timeline(self.access, self.record)


class TimelineView(InProgramApi):
    @extend_schema(responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, key: str, pk: int) -> Response:
        """A serial's hours, removals, reports and screens, newest first."""
        return Response(
            {"results": unit_timeline(self.access, get_object_or_404(self.access.visible(Unit), pk=pk)), "next": None}
        )
