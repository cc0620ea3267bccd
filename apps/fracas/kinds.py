from django.db.models import Count, Max, Min, Q
from django.db.models.functions import Coalesce

from apps.accounts.access import Right
from apps.core.counting import total_of
from apps.fracas import filters, serializers, tables
from apps.fracas.counting import with_scoring
from apps.fracas.forms.modes import ActionForm, IncorporationForm, ModeForm
from apps.fracas.forms.reports import ReportForm
from apps.fracas.forms.scoring import RuleSetForm
from apps.fracas.models import CorrectiveAction, FailureMode, FailureReport, Incorporation, RuleSet, State
from apps.fracas.services.modes import actions_save, incorporations_save, modes_save
from apps.fracas.services.reports import reports_save
from apps.fracas.services.scoring import rule_sets_save
from apps.programs.records.kinds import RecordKind

STANDING_REPORTS = FailureReport.objects.filter(voided_at=None).exclude(state=State.DUPLICATE)

REPORTS = RecordKind(
    model=FailureReport,
    path="failures",
    save=reports_save,
    right=Right.REPORT,
    void_right=Right.MANAGE,  # or a contractor could improve its own MTBF
    form=ReportForm,
    table=tables.ReportTable,
    filterset=filters.ReportFilterSet,
    serializer=serializers.ReportSerializer,
    related=("test", "item", "unit", "mode", "owner", "approved_by", "duplicate_of"),
    annotate=with_scoring,
    import_kind="failures",
    help_page="fracas",
    empty_text="No failures yet. Report one, or import a spreadsheet.",
)

MODES = RecordKind(
    model=FailureMode,
    path="modes",
    save=modes_save,
    right=Right.REPORT,
    form=ModeForm,
    table=tables.ModeTable,
    filterset=filters.ModeFilterSet,
    serializer=serializers.ModeSerializer,
    related=("item",),
    annotate=lambda modes: modes.annotate(
        reports=Coalesce(total_of(STANDING_REPORTS, "mode", Count("*")), 0),
        last_seen=total_of(STANDING_REPORTS, "mode", Max("date")),
    ).order_by("-reports", "pk"),
    help_page="fracas#modes-and-fixes",
    empty_text="No modes yet. Give repeat reports the same mode to group them.",
)

ACTIONS = RecordKind(
    model=CorrectiveAction,
    path="actions",
    save=actions_save,
    right=Right.REPORT,
    void_right=Right.MANAGE,
    form=ActionForm,
    table=tables.ActionTable,
    filterset=filters.ActionFilterSet,
    serializer=serializers.ActionSerializer,
    related=("mode__item",),
    annotate=lambda actions: actions.annotate(
        incorporated_on=Min("incorporations__date", filter=Q(incorporations__voided_at=None))
    ).order_by("-pk"),
    section="mode",
    help_page="fracas#modes-and-fixes",
    empty_text="No corrective actions yet. Add one on the page of its failure mode.",
)

INCORPORATIONS = RecordKind(
    model=Incorporation,
    path="incorporations",
    save=incorporations_save,
    right=Right.REPORT,
    void_right=Right.MANAGE,
    form=IncorporationForm,
    table=tables.IncorporationTable,
    filterset=filters.IncorporationFilterSet,
    serializer=serializers.IncorporationSerializer,
    related=("action",),
    section="mode",
    help_page="fracas#modes-and-fixes",
    empty_text="No fix has been incorporated yet. Record one on the page of its failure mode.",
)

RULE_SETS = RecordKind(
    model=RuleSet,
    path="rule-sets",
    save=rule_sets_save,
    right=Right.MANAGE,
    form=RuleSetForm,
    table=tables.RuleSetTable,
    filterset=filters.RuleSetFilterSet,
    serializer=serializers.RuleSetSerializer,
    section="scoring",
    help_page="scoring#rule-sets",
    empty_text="Only the standard rules apply. Add a rule set for a warranty "
    "or a test that counts failures differently.",
)
