from collections.abc import Sequence
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.db import DatabaseError
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.analyses import services
from apps.analyses.calculators import CALCULATORS, CalculatorForm
from apps.analyses.kinds import Json
from apps.analyses.models import Job
from apps.analyses.recovery import live_workers
from apps.analyses.tables import JobFilterSet, JobTable
from apps.core.blocks import Block
from apps.core.problems import Refused
from apps.core.views import FormPage, Link, ListPage, Page


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    try:
        state = {"database": True, "worker": live_workers().exists()}
    except DatabaseError:
        state = {"database": False, "worker": False}
    return JsonResponse(state, status=200 if all(state.values()) else 503)


class JobListPage(InProgram, ListPage):
    title = "Jobs"
    intro = "Work done in the background. A change to the records queues a job by itself."
    section = "job"
    help_page = "operations#jobs"
    right = Right.OVERSEE
    table_class = JobTable
    filterset_class = JobFilterSet

    def get_queryset(self) -> QuerySet[Job]:
        return self.access.visible(Job)


class JobRetry(InProgram):
    def post(self, request: HttpRequest, key: str, pk: int) -> HttpResponse:
        try:
            services.job_retry(self.access, get_object_or_404(self.access.visible(Job), pk=pk))
            messages.success(request, "The work is queued again.")
        except Refused as refusal:
            messages.error(request, str(refusal))
        return redirect(self.access.url("job-list"))


class AnalysesRetry(InProgram):
    def post(self, request: HttpRequest, key: str) -> HttpResponse:
        services.analyses_retry(self.access)
        return HttpResponse(status=204)  # the page's next poll shows the outcome


class CalculatorListPage(Page):
    template_name = "analyses/calculators.html"
    title = "Calculators"
    intro = "Quick answers from numbers that you type or paste. Nothing is stored."
    section = "calculators"
    help_page = "calculators"
    extra_context = {"calculators": CALCULATORS}


class CalculatorPage(FormPage):
    template_name = "analyses/calculator.html"
    section = "calculators"
    submit_label = "Calculate"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if kwargs["name"] not in CALCULATORS:
            raise Http404
        self.calculator = calculator = CALCULATORS[kwargs["name"]]
        self.title, self.intro, self.help_page = calculator.title, calculator.summary, calculator.help_page
        self.form_class = calculator.form
        return super().dispatch(request, *args, **kwargs)

    def get_actions(self) -> list[Link]:
        return [Link("Try an example", reverse("calculator", args=[self.calculator.name], query={"example": 1}))]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if "example" in request.GET:
            form = self.calculator.form(self.calculator.example)
            form.full_clean()
            return self.perform(form)
        return super().get(request, *args, **kwargs)

    def perform(self, form: CalculatorForm) -> HttpResponse:
        answer = self.calculator.answer_one(form.as_request())
        return self.render_to_response(self.get_context_data(form=form, parts=self.present(answer)))

    def present(self, answer: Json) -> Sequence[Block]:
        return self.calculator.present(answer)
