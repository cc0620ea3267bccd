import uuid

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone

from apps.accounts.access import Access
from apps.programs.models import Item, Program, Record
from apps.programs.models.record import LIVE
from apps.reviews.checklist import question_texts


class Review(Record):
    class Kind(models.TextChoices):
        SRR = "SRR", "System requirements review"
        PDR = "PDR", "Preliminary design review"
        CDR = "CDR", "Critical design review"
        TRR = "TRR", "Test readiness review"
        PRR = "PRR", "Production readiness review"
        PERIODIC = "periodic", "Periodic review"

    route = "review"
    item_path = ""

    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=10, choices=Kind)
    date = models.DateField()
    narrative = models.TextField(blank=True, help_text="The program office’s own account. Contractors never see it.")
    frozen_at = models.DateTimeField(null=True, blank=True, editable=False)

    class Meta:
        ordering = ["-date", "-pk"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        return models.Q(pk=None)  # it compares suppliers


class Baseline(models.Model):
    """All that a frozen review shows. Only the outcome of the last check ever changes."""

    review = models.OneToOneField(Review, models.CASCADE, related_name="baseline")
    content = models.JSONField()
    results = models.ManyToManyField("analyses.Result", related_name="+")
    digest = models.CharField(max_length=64)
    checked_at = models.DateTimeField(null=True)
    faults = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.digest


class Answer(Record):
    class Outcome(models.TextChoices):
        YES = "yes"
        PARTLY = "partly"
        NO = "no"
        NOT_APPLICABLE = "n/a", "Not applicable"

    route = "answer"
    item_path = ""
    is_annotation = True

    review = models.ForeignKey(Review, models.RESTRICT, related_name="answers")
    question = models.CharField(max_length=30, choices=question_texts)
    outcome = models.CharField("answer", max_length=10, choices=Outcome, blank=True)
    evidence = models.TextField(blank=True)

    class Meta:
        verbose_name = "checklist answer"
        ordering = ["-review", "pk"]
        constraints = [models.UniqueConstraint(fields=["review", "question"], condition=LIVE, name="one_answer")]

    def __str__(self) -> str:
        return self.get_question_display()

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        return models.Q(pk=None)


class CriticalItem(Record):
    """It stays on the program's list from one review to the next, until it is voided."""

    route = "critical"

    item = models.ForeignKey(Item, models.RESTRICT, related_name="critical_items")
    reason = models.TextField("why it is critical")
    control = models.TextField("how it is controlled", blank=True)
    nominated_as = models.CharField(max_length=20, blank=True, editable=False)
    unlisted = ("nominated_as",)

    class Meta:
        ordering = ["item__name", "pk"]

    def __str__(self) -> str:
        return f"Critical item: {self.item}"


class ActionItem(Record):
    route = "task"

    review = models.ForeignKey(Review, models.RESTRICT, related_name="action_items", verbose_name="raised at")
    description = models.TextField("action")
    item = models.ForeignKey(
        Item, models.RESTRICT, null=True, blank=True, related_name="+", help_text="Its supplier will see this action."
    )
    owner = models.CharField(max_length=200, help_text="A person or an organization.")
    due_on = models.DateField("due")
    closed_on = models.DateField(null=True, blank=True)
    outcome = models.TextField(blank=True)

    class Meta:
        ordering = ["due_on", "pk"]

    def __str__(self) -> str:
        return f"Action item {self.pk}"


def stored_name(package: "Package", name: str) -> str:
    return f"packages/{uuid.uuid4().hex}"


class Package(models.Model):
    """A document that a worker builds for one user. It can be built again, so it is kept only for a while."""

    class Subject(models.TextChoices):
        PROGRAM = "program"
        REVIEW = "review"
        PREDICTION = "prediction"
        DEMONSTRATION = "demonstration"
        STUDY = "study"

    class Format(models.TextChoices):
        PDF = "pdf", "PDF"
        PPTX = "pptx", "PowerPoint"
        XLSX = "xlsx", "Workbook"

    program = models.ForeignKey(Program, models.CASCADE, related_name="+")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    subject = models.CharField(max_length=20, choices=Subject, default=Subject.PROGRAM)
    record = models.PositiveBigIntegerField(
        null=True, blank=True, help_text="The id of the review, prediction, demonstration or study."
    )
    supplier = models.ForeignKey("accounts.Organization", models.CASCADE, null=True, blank=True, related_name="+")
    format = models.CharField(max_length=4, choices=Format)
    progress = models.PositiveSmallIntegerField(default=0, editable=False, help_text="In percent.")
    error = models.TextField(blank=True, editable=False)
    name = models.CharField(max_length=200, blank=True, editable=False)
    file = models.FileField(upload_to=stored_name, blank=True, editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return self.name or self.get_format_display()

    def get_absolute_url(self) -> str:
        return reverse("package-detail", args=[self.program.key, self.pk])

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        return models.Q(user=access.user, supplier=access.organization)
