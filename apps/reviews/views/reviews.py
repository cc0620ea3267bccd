from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.analyses.live import LivePage
from apps.analyses.models import Job
from apps.core.views import FormPage, Link, Page
from apps.core.wording import count
from apps.programs.records import history
from apps.programs.records.approval import ApprovalPage
from apps.programs.records.views import RecordDetailPage, RecordListPage, RecordPage
from apps.reviews import services
from apps.reviews.checklist import questions_for
from apps.reviews.content import checklist_of
from apps.reviews.documents.layout import slides_of
from apps.reviews.models import Answer, Review
from apps.reviews.packages import review_document


class TabbedList(RecordListPage):
    template_name = "reviews/list.html"


class CriticalListPage(TabbedList):
    def get_actions(self) -> list[Link]:
        url = self.access.url("critical-nominate")
        return [Link("Nominate from the records", url, offered=self.access.has(Right.MANAGE)), *super().get_actions()]


class NominatePage(InProgram, FormPage):
    right = Right.MANAGE
    form_class = forms.Form
    title = "Nominate critical items"
    intro = "This adds items with derating exceptions, no redundancy or an open red flag. Void any that you turn down."
    submit_label = "Nominate"
    section = "review"
    help_page = "reviews#prepare"

    def perform(self, form: Any) -> str:
        messages.success(
            self.request, f"{count(len(services.critical_items_nominate(self.access)), 'nomination')} added."
        )
        return self.access.url("critical-list")


class ReviewPage(RecordDetailPage, LivePage):
    template_name = "reviews/review.html"
    report = "review"

    def get_actions(self) -> list[Link]:
        if self.record.voided_at:
            return super().get_actions()
        staff = self.access.has(Right.MANAGE)
        always = [
            Link("Present", self.url("present")),
            Link("For a supplier", self.url("export")),
            Link("Add action item", self.access.url("task-add", review=self.record.pk), offered=staff),
        ]
        if self.record.frozen_at:
            return [*always, Link("Check", self.url("check"))]
        return [
            *super().get_actions(),
            *always,
            Link("Checklist", self.url("checklist"), offered=staff),
            Link("Freeze", self.url("freeze"), primary=True, offered=staff),
        ]

    def get_facts(self) -> list[tuple[str, Any]]:
        return history.facts(self.access, self.record, "kind", "date", "frozen_at")

    def get_related(self) -> list[Link]:
        url = self.access.url
        return [
            Link("Critical items", url("critical-list")),
            Link("Checklist answers", url("answer-list", review=self.record.pk)),
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        # Before the baseline is read, or a check that ended in between would show as neither running nor done.
        waiting = Job.objects.filter(kind=services.CHECK, payload={"review": self.record.pk}, finished_at=None).exists()
        sections = review_document(self.access, self.record).sections
        return super().get_context_data(
            parts=[block for each in sections for block in each.blocks], checking=waiting, **kwargs
        )


class ChecklistForm(forms.Form):
    """Sends back what it showed, so that only what this user changed is saved."""

    def __init__(self, *args: Any, review: Review, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        known = {each.question: each for each in review.answers.filter(voided_at=None)}
        self.questions = questions_for(review.kind)
        for question in self.questions:
            answer = known.get(question.key, Answer())
            options: dict[str, Any] = {"required": False, "show_hidden_initial": True}
            choices = [("", "Unanswered"), *Answer.Outcome.choices]
            self.fields[f"{question.key}.outcome"] = forms.ChoiceField(
                label="Answer", choices=choices, initial=answer.outcome, **options
            )
            self.fields[f"{question.key}.evidence"] = forms.CharField(
                label="Evidence", initial=answer.evidence, widget=forms.Textarea({"rows": 1}), **options
            )

    def rows(self) -> list[tuple[str, Any, Any]]:
        return [(each.text, self[f"{each.key}.outcome"], self[f"{each.key}.evidence"]) for each in self.questions]


class ChecklistPage(RecordPage, FormPage):
    template_name = "reviews/checklist.html"
    right = Right.MANAGE
    form_class = ChecklistForm
    done_message = "Checklist saved."

    def get_title(self) -> str:
        return f"Checklist for {self.record}"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"review": self.record}

    def perform(self, form: ChecklistForm) -> str:
        given: dict[str, dict[str, str]] = {}
        for name in form.changed_data:
            key, field = name.split(".")
            given.setdefault(key, {})[field] = form.cleaned_data[name]
        services.checklist_save(self.access, self.record, given)
        return self.url("detail")


class FreezePage(ApprovalPage):
    service = staticmethod(services.review_freeze)
    right = Right.MANAGE
    submit_label = "Freeze"
    done_message = "Frozen."

    def load(self) -> None:
        super().load()
        self.intro = "This keeps the review’s numbers, charts, inputs and text unchanged for good. It cannot be undone."
        if blank := sum(not each["answer"] for each in checklist_of(self.record)):
            self.intro += f" {count(blank, 'checklist question')} would stay unanswered."


class CheckPage(RecordPage, FormPage):
    right = Right.OVERSEE
    form_class = forms.Form
    intro = "This tests the content against its hash, and computes every result again from the frozen inputs."
    submit_label = "Check"

    def perform(self, form: Any) -> str:
        services.review_check(self.access, self.record)
        return self.url("detail")


class PresentPage(InProgram, Page):
    template_name = "reviews/present.html"
    title = "Presentation"

    def load(self) -> None:
        self.review = (
            get_object_or_404(self.access.visible(Review), pk=self.kwargs["pk"]) if "pk" in self.kwargs else None
        )

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        document = review_document(self.access, self.review)
        leave = (self.review or self.access.program).get_absolute_url()
        return self.render_to_response(
            self.get_context_data(document=document, slides=slides_of(document), leave=leave)
        )
