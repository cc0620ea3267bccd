"""Removals, fleet hours, screenings and studies as records."""

from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet

from apps.accounts.access import Right
from apps.core.filters import IdFilter, SearchFilter
from apps.core.status import Status
from apps.core.tables import NumberColumn, ProseColumn, StatusColumn, UnbrokenColumn
from apps.ess import services
from apps.ess.classes import CODES, RemovalClass
from apps.ess.models import FleetHours, Removal, Screening, Study
from apps.ess.study.forms import StudyForm, StudySerializer
from apps.programs.forms import suggest_serials
from apps.programs.models import Item, Unit
from apps.programs.names import Names
from apps.programs.records.filters import ChoiceFilter, DatedFilterSet, ItemFilter, RecordFilterSet
from apps.programs.records.forms import RecordForm
from apps.programs.records.kinds import RecordKind
from apps.programs.records.serializers import RECORD_FIELDS, NameField, OfItemSerializer, RecordSerializer
from apps.programs.records.tables import RecordColumn, RecordTable, own_page

REMOVAL_FIELDS = ["job", "date", "removal_class", *CODES, "sru", "hours_run", "description"]


class UnitRecordForm(RecordForm):
    item = forms.ModelChoiceField(Item.objects.none())
    serial = forms.CharField(max_length=100)
    field_order = ["item", "serial"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "serial" in self.fields:
            suggest_serials(self, self.access)
            self.initial.setdefault("serial", self.instance.unit_id and self.instance.unit.serial)

    def build(self) -> Any:
        if "serial" in self.fields:
            serial = self.cleaned_data["serial"]
            self.instance.unit = Names(self.access).unit(self.cleaned_data["item"], serial) if serial else None
        return super().build()


class RemovalForm(UnitRecordForm):
    serial = forms.CharField(max_length=100, required=False)

    class Meta:
        model = Removal
        fields = ["item", *REMOVAL_FIELDS]


class RemovalTable(RecordTable):
    job = UnbrokenColumn("Job control number", linkify=own_page, empty_values=())
    date = UnbrokenColumn("Date")
    item = RecordColumn("Item", orderable=False)
    serial = UnbrokenColumn("Serial", accessor="unit__serial", orderable=False)
    removal_class = tables.Column("Class")
    type_maintenance = tables.Column("Type maintenance")
    action_taken = tables.Column("Action taken")
    how_malfunction = tables.Column("How malfunction")
    sru = tables.Column("SRU replaced")
    hours_run = NumberColumn("Hours since last removal", visible=False)
    description = ProseColumn("Description", orderable=False)

    def render_job(self, value: str) -> str:
        return value or "Open"

    def value_job(self, value: str) -> str:
        return value


class RemovalFilterSet(DatedFilterSet):
    job = django_filters.CharFilter(label="Job")
    item = ItemFilter()
    serial = django_filters.CharFilter(label="Serial", method="of_serial")
    removal_class = ChoiceFilter("Class", RemovalClass.choices)

    def of_serial(self, removals: QuerySet[Any], name: str, serial: str) -> QuerySet[Any]:
        """Starts from the serial, where a join would have SQLite go through every removal."""
        own = Removal.objects.filter(unit__in=self.request.access.visible(Unit).filter(serial__iexact=serial))
        return removals.filter(pk__in=own.values("pk"))


class RemovalSerializer(OfItemSerializer):
    serial = NameField("unit.serial", optional=True)

    class Meta:
        model = Removal
        fields = ["id", "item", "serial", *REMOVAL_FIELDS, "report", *RECORD_FIELDS]
        read_only_fields = ["report"]

    def resolve(self, values: dict[str, Any], record: Any, names: Names) -> None:
        super().resolve(values, record, names)
        if "serial" in values:
            serial = values.pop("serial")
            values["unit"] = names.unit(values.get("item") or record.item, serial) if serial else None


class FleetHoursForm(RecordForm):
    class Meta:
        model = FleetHours
        fields = ["item", "date", "hours", "systems"]


class FleetHoursTable(RecordTable):
    date = UnbrokenColumn("Month", linkify=own_page)
    item = RecordColumn("Item", order_by="item__name")
    hours = NumberColumn("Hours")
    systems = NumberColumn("Systems in service")


class FleetHoursFilterSet(DatedFilterSet):
    item = ItemFilter()


class FleetHoursSerializer(OfItemSerializer):
    class Meta:
        model = FleetHours
        fields = ["id", *FleetHoursForm.Meta.fields, *RECORD_FIELDS]


class ScreeningForm(UnitRecordForm):
    fixed = ("item", "serial")

    class Meta:
        model = Screening
        fields = ["date", "defects", "findings"]


class ScreeningTable(RecordTable):
    serial = UnbrokenColumn("Serial", accessor="unit__serial", linkify=own_page)
    item = RecordColumn("Item", accessor="unit__item", order_by="unit__item__name")
    part_number = UnbrokenColumn("Part number", accessor="unit__item__part_number")
    state = StatusColumn(
        "State", status=lambda each: Status("Screened", "good") if each.date else Status("To pull"), order_by="date"
    )
    date = UnbrokenColumn("Screened on")
    defects = NumberColumn("Defects found")
    findings = ProseColumn("Findings", orderable=False)


class ScreeningFilterSet(RecordFilterSet):
    q = SearchFilter("unit__serial", "findings")
    item = ItemFilter("unit__item")
    study = IdFilter()


class ScreeningSerializer(RecordSerializer):
    item = NameField("unit.item.name")
    serial = NameField("unit.serial")

    class Meta:
        model = Screening
        fields = ["id", "item", "serial", *ScreeningForm.Meta.fields, *RECORD_FIELDS]

    def resolve(self, values: dict[str, Any], record: Screening, names: Names) -> None:
        item, serial = (
            values.pop("item", None) or record.unit.item.name,
            values.pop("serial", None) or record.unit.serial,
        )
        values["unit"] = names.unit(names.item(item), serial)


class StudyTable(RecordTable):
    name = tables.Column("Study", linkify=True)
    date_from = UnbrokenColumn("From")
    date_to = UnbrokenColumn("To")
    candidate = RecordColumn("Chosen LRU", order_by="candidate__name")
    approved_at = StatusColumn(
        "State", status=lambda study: Status("Approved", "good") if study.approved_at else Status("Draft", "unknown")
    )


class StudyFilterSet(RecordFilterSet):
    q = SearchFilter("name")


REMOVALS = RecordKind(
    model=Removal,
    path="removals",
    save=services.removals_save,
    void_imported=services.removals_void_imported,
    right=Right.MANAGE,
    form=RemovalForm,
    table=RemovalTable,
    filterset=RemovalFilterSet,
    serializer=RemovalSerializer,
    related=("item", "unit"),
    import_kind="removals",
    section="study",
    help_page="ess#data",
    empty_text="No removals yet. Import the field maintenance records.",
)

FLEET_HOURS = RecordKind(
    model=FleetHours,
    path="fleet-hours",
    save=services.fleet_hours_save,
    right=Right.MANAGE,
    form=FleetHoursForm,
    table=FleetHoursTable,
    filterset=FleetHoursFilterSet,
    serializer=FleetHoursSerializer,
    related=("item",),
    import_kind="fleet-hours",
    section="study",
    help_page="ess#data",
    empty_text="No fleet hours yet. They turn removals into an MTBR.",
)

SCREENINGS = RecordKind(
    model=Screening,
    path="screenings",
    save=services.screenings_save,
    right=Right.REPORT,
    void_right=Right.MANAGE,
    form=ScreeningForm,
    table=ScreeningTable,
    filterset=ScreeningFilterSet,
    serializer=ScreeningSerializer,
    related=("unit__item",),
    section="study",
    help_page="ess#act-and-check",
    empty_text="No unit is listed yet. Approving a study issues its pull list.",
)

STUDIES = RecordKind(
    model=Study,
    path="studies",
    save=services.studies_save,
    right=Right.MANAGE,
    form=StudyForm,
    table=StudyTable,
    filterset=StudyFilterSet,
    serializer=StudySerializer,
    related=("candidate",),
    help_page="ess",
    empty_text="No studies to show. The program office imports removals and fleet hours, then adds a study.",
)
