from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404

from apps.accounts.access import Right
from apps.core.views import Link
from apps.core.wording import count
from apps.fracas import steps
from apps.fracas.forms.reports import MoveForm
from apps.fracas.models import State
from apps.fracas.services import workflow
from apps.programs.records.approval import ApprovalPage
from apps.programs.records.views import RecordEditPage


class MovePage(RecordEditPage):
    form_class = MoveForm
    help_page = "fracas#the-loop"

    def load(self) -> None:
        super().load()
        report = self.record
        self.to = to = self.request.GET.get("to", report.state)
        if to not in State.values:
            raise Http404
        self.right, self.done_message = workflow.right_to_move(report, to), ""
        if workflow.is_backward(report, to):
            self.submit_label = "Return" if report.is_open else "Reopen"
        elif to == report.state:
            self.submit_label = "Hand over"
        else:
            self.submit_label = "Mark duplicate" if to == State.DUPLICATE else steps.STEP_TO[to].verb
        self.title, self.intro = f"{self.submit_label}: {report}", report.description

    def get_actions(self) -> list[Link]:
        if (mode := self.record.mode) and self.to in workflow.FIX_NEEDED:
            return [Link("Open the mode and its fix", mode.get_absolute_url())]
        return []

    def get_form_options(self) -> dict[str, Any]:
        return super().get_form_options() | {"to": self.to}

    @transaction.atomic
    def perform(self, form: Any) -> str:
        report = form.build()
        moved = workflow.report_move(self.access, report, **form.options())
        others = f" So are {count(moved - 1, 'other report')} of its mode." if moved > 1 else ""
        messages.success(self.request, f"{report.our_number} is at “{report.get_state_display()}”.{others}")
        return self.url("detail")


class ApprovePage(ApprovalPage):
    service = staticmethod(workflow.red_flag_approve)
    right = Right.APPROVE
    help_page = "fracas#red-flags"
    intro = "You accept the risk that remains behind this red flag. The program office can then close the report."
