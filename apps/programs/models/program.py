from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils import timezone
from simple_history.models import HistoricalRecords


class Program(models.Model):
    fractions = ("confidence",)
    unlisted = ("written_at",)

    key = models.SlugField(
        max_length=40, help_text="A short name for addresses and scripts, such as radar. It cannot change."
    )
    name = models.CharField(max_length=200)
    description = models.TextField(blank=True)
    confidence = models.FloatField(default=0.9, validators=[MinValueValidator(0.5), MaxValueValidator(0.999)])
    red_flag_impact = models.PositiveSmallIntegerField(
        "red flag from impact", default=2, choices=[(n, str(n)) for n in (1, 2, 3)]
    )
    red_flag_understanding = models.PositiveSmallIntegerField(
        "and from understanding",
        default=3,
        choices=[(n, str(n)) for n in (1, 2, 3, 4)],
        help_text="A report rated at or above both needs a manager’s approval before it closes.",
    )
    stale_after_days = models.PositiveSmallIntegerField(
        "data is stale after (days)", default=45, validators=[MinValueValidator(1), MaxValueValidator(3650)]
    )
    marking = models.CharField(
        max_length=400, blank=True, help_text="Such as a distribution statement. It is on every page, slide and sheet."
    )
    is_demo = models.BooleanField(default=False, editable=False)
    written_at = models.DateTimeField(default=timezone.now, editable=False)  # what was read before it is out of date
    history = HistoricalRecords(excluded_fields=["written_at"])

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(
                Lower("key"),
                name="program_key_unique",
                violation_error_message="Another program has that key.",
            )
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("dashboard", args=[self.key])

    def lock(self) -> None:
        """Writers to one program take turns, so what a service has checked still holds when it saves."""
        self.written_at = timezone.now()
        Program.objects.filter(pk=self.pk).update(written_at=self.written_at)
