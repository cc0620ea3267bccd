"""The board's queue, and scoring or disputing one report."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest
from django.shortcuts import get_object_or_404, redirect

from apps.accounts.access import Access, Right
from apps.accounts.mixins import InProgram
from apps.core.forms import ReasonForm
from apps.core.views import FormPage, Link, Page, number_in
from apps.fracas.counting import Rules
from apps.fracas.forms.scoring import ScoreForm
from apps.fracas.models import RuleSet
from apps.fracas.models.scoring import STANDARD_RULES
from apps.fracas.selectors import how_many, scoring_queue
from apps.fracas.services import scoring
from apps.programs.records import history
from apps.programs.records.views import RecordPage

EVIDENCE = (
    "test",
    "item",
    "unit",
    "date",
    "confirmed",
    "cause",
    "mode",
    "failed_part",
    "description",
    "conditions",
    "analysis",
)


def rules_asked(access: Access, request: HttpRequest) -> Rules:
    """`?rules=0` is the standard rules. With none, each report's own test decides."""
    pk = number_in(request.GET, "rules")
    return "own" if pk is None else get_object_or_404(access.live(RuleSet), pk=pk) if pk else None


class QueuePage(InProgram, Page):
    """With `?after=NUMBER`, goes on to the next report that needs a decision."""

    template_name = "fracas/queue.html"
    title = "Scoring"
    intro = "Until the board decides, a report counts as relevant."
    section = "scoring"
    help_page = "scoring"
    right = Right.MANAGE

    def get_actions(self) -> list[Link]:
        return [Link("Rule sets", self.access.url("rules-list"))]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if (after := number_in(request.GET, "after")) is not None:
            report = scoring_queue(self.access, rules_asked(self.access, request)).filter(number__gt=after).first()
            if report:
                return redirect(
                    self.access.url("failure-score", report.pk, rules=request.GET.get("rules", ""), queue=1)
                )
            messages.info(request, "That was the end of the queue.")
        queues: list[tuple[str, Any, Rules]] = [("Under each report’s own test", "", "own")]
        queues += [(f"Under {rules}", rules.pk, rules) for rules in self.access.live(RuleSet)]
        rows = [
            (
                label,
                how_many(scoring_queue(self.access, rules), "report"),
                self.access.url("scoring", rules=key, after=0),
            )
            for label, key, rules in queues
        ]
        return self.render_to_response(self.get_context_data(queues=rows))


class RulesPage(RecordPage, FormPage):
    right = Right.REPORT
    help_page = "scoring"

    def load(self) -> None:
        super().load()
        self.asked = rules_asked(self.access, self.request)
        self.rules = scoring.rules_of(self.record) if self.asked == "own" else self.asked
        self.decision = scoring.score_of(self.record, self.rules, decision=True)
        self.intro = f"Under {self.rules or STANDARD_RULES.lower()}. {self.rules.description if self.rules else ''}"


class ScorePage(RulesPage):
    template_name = "fracas/score.html"
    form_class = ScoreForm

    def load(self) -> None:
        super().load()
        self.proposal = scoring.score_of(self.record, self.rules, decision=False)
        self.in_queue = "queue" in self.request.GET and self.access.has(Right.MANAGE)
        self.submit_label = "Propose" if self.access.is_contractor else "Decide"
        self.title = f"Score {self.record}"
        if self.in_queue:
            self.section, self.remaining = "scoring", scoring_queue(self.access, self.asked).count()

    def get_initial(self) -> dict[str, Any]:
        score = self.decision or self.proposal
        return {name: getattr(score, name) for name in ScoreForm.base_fields} if score else {"chargeable_to": ""}

    def get_facts(self) -> list[tuple[str, Any]]:
        return [fact for fact in history.facts(self.access, self.record, *EVIDENCE) if fact[1] not in (None, "")]

    def get_cancel_url(self) -> str:
        if self.in_queue:
            return self.access.url("scoring", rules=self.request.GET.get("rules", ""), after=self.record.number)
        return super().get_cancel_url()

    def perform(self, form: ScoreForm) -> str:
        score = scoring.score_give(self.access, self.record, self.rules, **form.cleaned_data)
        messages.success(
            self.request, f"{self.record.our_number} is {'scored' if score.is_decision else 'proposed'}. {score}."
        )
        return self.get_cancel_url()


class DisputePage(RulesPage):
    form_class = ReasonForm
    submit_label = "Dispute"
    done_message = "The score is disputed. The report counts until the program office decides again."

    def get_title(self) -> str:
        return f"Dispute the score of {self.record}"

    def perform(self, form: ReasonForm) -> str:
        scoring.score_dispute(self.access, self.record, self.rules, form.cleaned_data["reason"])
        return self.url("detail")
