"""Reviews, their answers, critical items and action items as records."""

import django_filters
import django_tables2 as tables
from django import forms
from django.utils import timezone

from apps.accounts.access import Right
from apps.core.filters import IdFilter, SearchFilter
from apps.core.status import Status
from apps.core.tables import ProseColumn, StatusColumn, UnbrokenColumn
from apps.fracas.evidence import iso
from apps.programs.records.filters import ChoiceFilter, ItemFilter, RecordFilterSet
from apps.programs.records.forms import RecordForm
from apps.programs.records.kinds import RecordKind
from apps.programs.records.serializers import RECORD_FIELDS, IdField, NameField, OfItemSerializer, RecordSerializer
from apps.programs.records.tables import RecordColumn, RecordTable, own_page
from apps.reviews import services
from apps.reviews.models import ActionItem, Answer, CriticalItem, Review
from apps.reviews.sections import action_status


class ReviewForm(RecordForm):
    class Meta:
        model = Review
        fields = ["name", "kind", "date", "narrative"]


class ReviewTable(RecordTable):
    name = tables.Column("Review", linkify=True)
    kind = tables.Column("Kind")
    date = UnbrokenColumn("Date")
    frozen_at = StatusColumn(
        "State", status=lambda review: Status("Frozen", "good") if review.frozen_at else Status("Draft")
    )


class ReviewFilterSet(RecordFilterSet):
    q = SearchFilter("name", "narrative")
    kind = ChoiceFilter("Kind", Review.Kind.choices)


class ReviewSerializer(RecordSerializer):
    class Meta:
        model = Review
        fields = ["id", *ReviewForm.Meta.fields, "frozen_at", *RECORD_FIELDS]


class AnswerForm(RecordForm):
    fixed = ("review", "question")

    class Meta:
        model = Answer
        fields = ["review", "question", "outcome", "evidence"]


class AnswerTable(RecordTable):
    review = RecordColumn("Review")
    question = tables.Column("Question", linkify=own_page)
    outcome = tables.Column("Answer")
    evidence = ProseColumn("Evidence", orderable=False)


class AnswerFilterSet(RecordFilterSet):
    outcome = ChoiceFilter("Answer", Answer.Outcome.choices)
    review = IdFilter()


class AnswerSerializer(RecordSerializer):
    review = IdField(Review)

    class Meta:
        model = Answer
        fields = ["id", *AnswerForm.Meta.fields, *RECORD_FIELDS]


class CriticalItemForm(RecordForm):
    fixed = ("item",)

    class Meta:
        model = CriticalItem
        fields = ["item", "reason", "control"]


class CriticalItemTable(RecordTable):
    item = RecordColumn("Item", order_by="item__name")
    reason = ProseColumn("Why it is critical", linkify=own_page)
    control = ProseColumn("How it is controlled")


class CriticalItemFilterSet(RecordFilterSet):
    q = SearchFilter("reason", "control")
    item = ItemFilter()


class CriticalItemSerializer(OfItemSerializer):
    class Meta:
        model = CriticalItem
        fields = ["id", *CriticalItemForm.Meta.fields, *RECORD_FIELDS]


class ActionItemForm(RecordForm):
    class Meta:
        model = ActionItem
        fields = ["review", "description", "item", "owner", "due_on", "closed_on", "outcome"]


class ActionItemTable(RecordTable):
    description = ProseColumn("Action", linkify=own_page)
    item = RecordColumn("Item", order_by="item__name")
    owner = tables.Column("Owner")
    due_on = UnbrokenColumn("Due")
    closed_on = StatusColumn(
        "State",
        status=lambda each: action_status(
            each.due_on.isoformat(), iso(each.closed_on), timezone.localdate().isoformat()
        ),
    )


class ActionItemFilterSet(RecordFilterSet):
    q = SearchFilter("description", "owner")
    item = ItemFilter()
    open = django_filters.BooleanFilter(
        "closed_on",
        "isnull",
        label="State",
        widget=forms.Select(choices=[("", "Any"), ("true", "Open"), ("false", "Closed")]),
    )
    review = IdFilter()


class ActionItemSerializer(OfItemSerializer):
    review = IdField(Review)
    item = NameField("item.name", optional=True)

    class Meta:
        model = ActionItem
        fields = ["id", *ActionItemForm.Meta.fields, *RECORD_FIELDS]


REVIEWS = RecordKind(
    model=Review,
    path="reviews",
    save=services.reviews_save,
    right=Right.MANAGE,
    form=ReviewForm,
    table=ReviewTable,
    filterset=ReviewFilterSet,
    serializer=ReviewSerializer,
    help_page="reviews",
    empty_text="No reviews to show. The program office adds one before each design review.",
)

ANSWERS = RecordKind(
    model=Answer,
    path="checklist-answers",
    save=services.answers_save,
    right=Right.MANAGE,
    form=AnswerForm,
    table=AnswerTable,
    filterset=AnswerFilterSet,
    serializer=AnswerSerializer,
    related=("review",),
    section="review",
    help_page="reviews#prepare",
    empty_text="No answers to show. The program office fills in the checklist from a review’s page.",
)

CRITICAL_ITEMS = RecordKind(
    model=CriticalItem,
    path="critical-items",
    save=services.critical_items_save,
    right=Right.MANAGE,
    form=CriticalItemForm,
    table=CriticalItemTable,
    filterset=CriticalItemFilterSet,
    serializer=CriticalItemSerializer,
    related=("item",),
    section="review",
    help_page="reviews#prepare",
    empty_text="No critical items yet. The program office nominates them from the records, or adds them by hand.",
)

ACTION_ITEMS = RecordKind(
    model=ActionItem,
    path="action-items",
    save=services.action_items_save,
    right=Right.MANAGE,
    form=ActionItemForm,
    table=ActionItemTable,
    filterset=ActionItemFilterSet,
    serializer=ActionItemSerializer,
    related=("item",),
    section="review",
    help_page="reviews#prepare",
    empty_text="No action items yet. The program office raises them at a review.",
)
