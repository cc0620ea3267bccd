from apps.accounts.access import Right
from apps.fracas import filters, forms, serializers, tables
from apps.fracas.models import FailureMode, FailureReport
from apps.fracas.services.modes import modes_save
from apps.fracas.services.reports import reports_save
from apps.programs.records.kinds import RecordKind

REPORTS = RecordKind(
    model=FailureReport,
    path="failures",
    save=reports_save,
    right=Right.REPORT,
    void_right=Right.MANAGE,  # or a contractor could improve its own MTBF
    form=forms.ReportForm,
    table=tables.ReportTable,
    filterset=filters.ReportFilterSet,
    serializer=serializers.ReportSerializer,
    related=("test", "item", "unit", "mode"),
    import_kind="failures",
    help_page="records#failures",
    empty_text="No failures yet. Report one, or import a spreadsheet.",
)

MODES = RecordKind(
    model=FailureMode,
    path="modes",
    save=modes_save,
    right=Right.REPORT,
    form=forms.ModeForm,
    table=tables.ModeTable,
    filterset=filters.ModeFilterSet,
    serializer=serializers.ModeSerializer,
    related=("item",),
    help_page="records#failures",
    empty_text="No modes yet. Give repeat reports the same mode to group them.",
)
