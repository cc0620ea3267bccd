from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet

from apps.core.filters import IdFilter, SearchFilter
from apps.fracas import selectors
from apps.fracas.counting import SCORINGS
from apps.fracas.fixes import FIX_STATES, standings
from apps.fracas.models import FailureReport, State
from apps.fracas.models.reports import Cause, number_in
from apps.programs.models import Test
from apps.programs.records.filters import ChoiceFilter, DatedFilterSet, ItemFilter, NamedFilter, RecordFilterSet

FLAGS = {
    "mine": "Waiting on me",
    "overdue": "Overdue",
    "red_flag": "Red flag",
    "recurrence": "Recurrence",
    "unconfirmed": "Not confirmed",
}


class ReportSearchFilter(SearchFilter):
    def matching(self, word: str) -> Q:
        return super().matching(word) | Q(number=number_in(word))

    def candidates(self, model: Any, word: str) -> list[int] | None:
        if (ids := super().candidates(model, word)) is not None and number_in(word):
            ids += self.parent.request.access.visible(model).filter(number=number_in(word)).values_list("pk", flat=True)
        return ids


class ReportFilterSet(DatedFilterSet):
    q = ReportSearchFilter(*FailureReport.searched, "mode__name", "unit__serial")
    test = NamedFilter(Test, "test")
    item = ItemFilter()
    serial = django_filters.CharFilter("unit__serial", "iexact", label="Serial")
    state = ChoiceFilter("Step", [("open", "Any open"), *State.choices], method="at_step")
    flag = ChoiceFilter("Flag", list(FLAGS.items()), method="flagged")
    scoring = ChoiceFilter("Score", [(key, status.label) for key, status in SCORINGS.items()])
    cause = ChoiceFilter("Cause", Cause.choices)
    part = django_filters.CharFilter("failed_part", "iexact", widget=forms.HiddenInput)
    mode = IdFilter()

    def at_step(self, reports: QuerySet[Any], name: str, state: str) -> QuerySet[Any]:
        return reports.filter(selectors.OPEN if state == "open" else Q(state=state))

    def flagged(self, reports: QuerySet[Any], name: str, flag: str) -> QuerySet[Any]:
        if flag == "mine":
            return reports.filter(selectors.waiting_on(self.request.access))
        conditions = {
            "overdue": selectors.overdue(),
            "red_flag": selectors.red_flag(self.request.access),
            "recurrence": Q(recurrence_of__isnull=False),
            "unconfirmed": Q(confirmed=False),
        }
        return reports.filter(conditions[flag])


class ModeFilterSet(RecordFilterSet):
    q = SearchFilter("name", "description")
    item = ItemFilter()
    fix = ChoiceFilter("Fix", [(key, status.label) for key, status in FIX_STATES.items()], method="standing")

    def standing(self, modes: QuerySet[Any], name: str, state: str) -> QuerySet[Any]:
        return modes.filter(pk__in=[pk for pk, fix in standings(self.request.access).items() if fix["state"] == state])


class ActionFilterSet(RecordFilterSet):
    q = SearchFilter("description", "change_number", "mode__name")
    item = ItemFilter("mode__item")
    late = ChoiceFilter("Due", [("true", "Overdue")], method="overdue")
    mode = IdFilter()

    def overdue(self, actions: QuerySet[Any], name: str, value: str) -> QuerySet[Any]:
        return actions.filter(pk__in=selectors.late_actions(self.request.access))


class IncorporationFilterSet(DatedFilterSet):
    item = ItemFilter("action__mode__item")
    action = IdFilter()


class RuleSetFilterSet(RecordFilterSet):
    q = SearchFilter("name", "description")
