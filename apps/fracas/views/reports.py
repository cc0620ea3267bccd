"""Filing and reading a report."""

import uuid
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

from apps.accounts.access import Right
from apps.accounts.mixins import InProgram
from apps.core.display import display
from apps.core.problems import Conflict, Refused
from apps.core.views import Link, number_in
from apps.fracas import steps
from apps.fracas.counting import SCORINGS
from apps.fracas.fixes import standings
from apps.fracas.forms.reports import DETAILS, AttachmentForm, CommentForm, FilingForm
from apps.fracas.models import Attachment, Draft, FailureReport, RuleSet, State
from apps.fracas.models.scoring import STANDARD_RULES
from apps.fracas.selectors import similar_reports
from apps.fracas.services.filing import report_file
from apps.fracas.timeline import timeline
from apps.programs.models import Item
from apps.programs.records import history
from apps.programs.records.views import RecordDetailPage, RecordEditPage, RecordListPage

WHAT_HAPPENED = ("test", "item", "unit", "date", "unit_hours", "cumulative_hours", "description")
OUTCOME = ("mode", "recurrence_of", "approved_by", "no_fix_reason", "duplicate_of")


class ReportListPage(RecordListPage):
    def add_link(self) -> Link:
        return Link("Report a failure", self.url("add"), primary=True)


class FilingPage(RecordEditPage):
    template_name = "fracas/filing.html"
    form_class = FilingForm
    submit_label = "File report"

    def load(self) -> None:
        super().load()
        self.title, self.done_message = "Report a failure", ""
        draft = Draft.objects.filter(program=self.access.program, user=self.access.user).first()
        # The last autosave can arrive after the report that it became.
        filed = draft and self.access.visible(FailureReport).filter(request_key=draft.values.get("request_key") or "-")
        self.draft = None if filed else draft

    def get_form_kwargs(self) -> dict[str, Any]:
        kwargs = super().get_form_kwargs()
        return kwargs | {"initial": self.draft.values} if self.draft else kwargs

    @transaction.atomic
    def perform(self, form: Any) -> str:
        report, _ = report_file(self.access, form.build())
        messages.success(self.request, f"Filed as {report.our_number}. Add photos and details now or later.")
        return report.get_absolute_url()

    def refused(self, form: Any, refusal: Refused) -> HttpResponse:
        if isinstance(refusal, Conflict):  # the user went back and typed another failure into the old form
            data = QueryDict(mutable=True)
            data.update(form.data)
            data["request_key"] = uuid.uuid4().hex
            form.data = data
            refusal = Refused(f"{refusal} Send this again to file it as a further report.")
        return super().refused(form, refusal)


class DraftSave(InProgram):
    """Called while the user types. Keeps the draft, and answers with similar reports."""

    right = Right.REPORT

    def post(self, request: HttpRequest, key: str) -> HttpResponse:
        mine: dict[str, Any] = {"program": self.access.program, "user": self.access.user}
        if "discard" in request.POST:
            Draft.objects.filter(**mine).delete()
            return redirect(self.access.url("failure-add"))
        values = {name: request.POST[name].replace("\0", "") for name in FilingForm.base_fields if name in request.POST}
        Draft.objects.update_or_create(defaults={"values": values}, **mine)
        item = self.access.live(Item).filter(pk=number_in(request.POST, "item") or 0).first()
        similar = similar_reports(self.access, values.get("description", ""), item)
        return render(request, "fracas/similar.html", {"similar": similar})


class ReportPage(RecordDetailPage):
    template_name = "fracas/report.html"

    def get_actions(self) -> list[Link]:
        return [Link("Print", self.url("print")), *super().get_actions()]

    def get_facts(self) -> list[tuple[str, Any]]:
        """What is still unknown stays out of the way."""
        facts = history.facts(self.access, self.record, *WHAT_HAPPENED, *DETAILS, *OUTCOME)
        return [(label, value) for label, value in facts if value not in (None, "")]

    def get_revisions(self) -> list[history.Revision]:
        return timeline(self.access, self.record)

    def moves(self) -> list[Link]:
        report, may = self.record, self.access.has

        def move(label: str, to: str, primary: bool = False) -> Link:
            return Link(label, self.access.url("failure-move", report.pk, to=to), primary)

        if report.voided_at:
            return []
        if not report.is_open:
            back_to = State.REPORTED if report.duplicate_of else State.ANALYZED
            return [move("Reopen", back_to)] if may(Right.MANAGE) else []
        step, position = steps.NEXT_STEP[report.state], steps.ORDER.index(report.state)
        closing = step.leads_to == State.CLOSED
        offered = (
            (may(Right.MANAGE if closing else Right.REPORT), move(step.verb, step.leads_to, primary=True)),
            (may(Right.REPORT), move("Hand over", report.state)),
            (may(Right.MANAGE) and position > 0, move("Return", steps.ORDER[position - 1])),
            (may(Right.MANAGE) and not closing, move("Close", State.CLOSED)),
            (may(Right.MANAGE), move("Mark duplicate", State.DUPLICATE)),
            (
                may(Right.APPROVE) and report.is_red_flag and not report.approved_by,
                Link("Approve red flag", self.url("approve"), True),
            ),
        )
        return [link for allowed, link in offered if allowed]

    def scores(self) -> list[dict[str, Any]]:
        """A row for each rule set."""
        given = {(score.rule_set_id, score.is_decision): score for score in self.record.scores.filter(voided_at=None)}
        own = self.record.test.rule_set_id if self.record.test else None
        return [
            {
                "rules": pk or 0,
                "name": name,
                "own": pk == own,
                "decision": given.get((pk, True)),
                "proposal": given.get((pk, False)),
            }
            for pk, name in [(None, STANDARD_RULES), *self.access.live(RuleSet).values_list("pk", "name")]
        ]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        report = self.record
        return super().get_context_data(
            loop=[(State(state).label, state == report.state) for state in steps.ORDER[:-1]],
            step=steps.NEXT_STEP.get(report.state) if report.is_open else None,
            owner=steps.owner_label(report),
            flags=[display(flag) for flag in (SCORINGS[report.scoring], *steps.flags(report))],
            fix=standings(self.access, [report.item_id]).get(report.mode_id),
            attachments=self.access.live(Attachment).filter(report=report),
            comment_form=CommentForm(),
            attachment_form=AttachmentForm(),
        )


class ReportPrintPage(ReportPage):
    template_name = "fracas/report_print.html"

    def get_facts(self) -> list[tuple[str, Any]]:
        """Every field, since a blank on paper says something."""
        names = ("report", *WHAT_HAPPENED, *DETAILS, *OUTCOME, "state", "due_on")
        return history.facts(self.access, self.record, *names)
