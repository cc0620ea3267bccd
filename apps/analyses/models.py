from typing import TYPE_CHECKING, Any

from django.conf import settings
from django.db import models
from django.utils import timezone

if TYPE_CHECKING:
    from apps.accounts.access import Access


class Job(models.Model):
    """The row is the truth. A Celery message only carries its id, so a lost or repeated one does no harm."""

    class State(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"

    program = models.ForeignKey("programs.Program", models.CASCADE, related_name="jobs")
    kind = models.CharField(max_length=30)
    payload = models.JSONField(default=dict)
    state = models.CharField(max_length=10, choices=State, default=State.QUEUED, db_index=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    worker = models.CharField(max_length=300, blank=True)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    sent_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)
    finished_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Job {self.pk}"

    @property
    def seconds(self) -> float | None:
        return (self.finished_at - self.started_at).total_seconds() if self.finished_at and self.started_at else None

    @classmethod
    def contractor_scope(cls, access: "Access") -> models.Q:
        return models.Q(pk=None)  # a job works on every supplier's results


class Worker(models.Model):
    name = models.CharField(max_length=300, primary_key=True)
    seen_at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name


class Analysis(models.Model):
    """One question that the application keeps answered, such as the growth of one LRU in one test."""

    program = models.ForeignKey("programs.Program", models.CASCADE, related_name="analyses")
    kind = models.CharField(max_length=30)
    key = models.CharField(max_length=100)
    test = models.ForeignKey("programs.Test", models.CASCADE, null=True, related_name="analyses")
    item = models.ForeignKey("programs.Item", models.CASCADE, null=True, related_name="analyses")
    # Each change to the inputs raises `revision`; a worker brings `settled_revision` level with it.
    revision = models.PositiveIntegerField(default=1)
    settled_revision = models.PositiveIntegerField(default=0)
    result = models.ForeignKey("Result", models.SET_NULL, null=True, related_name="+")
    headline = models.JSONField(default=dict)  # the little of that result which a list of hundreds reads
    error = models.TextField(blank=True)
    voided_at = models.DateTimeField(null=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["program", "kind", "key"], name="one_analysis_per_subject")]

    def __str__(self) -> str:
        return f"{self.kind} {self.key}"

    @property
    def part(self) -> str:
        return self.key.rpartition("/")[2]

    @property
    def is_stale(self) -> bool:
        return self.settled_revision < self.revision

    @classmethod
    def contractor_scope(cls, access: "Access") -> models.Q:
        return models.Q(item__in=access.item_ids)


class Result(models.Model):
    """What an analysis found, with all that is needed to compute it again. Never changed."""

    analysis = models.ForeignKey(Analysis, models.CASCADE, related_name="results")
    method_version = models.PositiveSmallIntegerField()
    computed_at = models.DateTimeField(default=timezone.now)
    digest = models.CharField(max_length=64)
    # Apart and smallest first, so that a list reads `figures` alone.
    figures = models.JSONField()
    series = models.JSONField()
    inputs = models.JSONField()

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"Result {self.pk}"

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise TypeError("A result is never changed. Compute a new one.")
        super().save(*args, **kwargs)

    @property
    def whole(self) -> dict[str, Any]:
        return self.figures | self.series
