from django.db import models

from apps.accounts.access import Access
from apps.core import wording
from apps.core.fields import hours_field, validate_past
from apps.programs.models.items import Unit
from apps.programs.models.record import LIVE, Record


class Test(Record):
    class Kind(models.TextChoices):
        GROWTH = "growth"
        DEMONSTRATION = "demonstration"
        SCREENING = "screening"
        FIELD = "field"

    __test__ = False  # not one for pytest to collect
    route = "test"
    item_path = ""
    growth_options = ("duane_from_hours", "discovery_hours", "duane_weighted")

    name = models.CharField(max_length=100)
    kind = models.CharField(max_length=20, choices=Kind, default=Kind.GROWTH)
    started_on = models.DateField(null=True, blank=True, help_text="The first day of its first period of hours.")
    ends_on = models.DateField("planned end", null=True, blank=True)
    rule_set = models.ForeignKey(
        "fracas.RuleSet",
        models.RESTRICT,
        null=True,
        blank=True,
        related_name="tests",
        verbose_name="scoring rules",
        help_text="With none, the standard rules apply.",
    )
    description = models.TextField(blank=True, help_text="Every supplier with an item in the test can read this.")
    duane_from_hours = hours_field(
        "Duane line from (h)", default=0.0, help_text="Leaves the early hook out of the regression."
    )
    duane_weighted = models.BooleanField("weight Duane points by the failures so far", default=False)
    discovery_hours = hours_field(
        "mode discovery constant (h)",
        positive=True,
        default=400.0,
        help_text="Longer for a milder test than cycling with vibration.",
    )

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["program", "name"], condition=LIVE, name="test_name_unique")]

    def __str__(self) -> str:
        return self.name

    @property
    def tracks_growth(self) -> bool:
        return self.kind in (self.Kind.GROWTH, self.Kind.FIELD)

    @classmethod
    def contractor_scope(cls, access: Access) -> models.Q:
        """Tests that run the contractor's items, alone or fitted in a larger article, or hold their reports."""
        articles = Article.objects.filter(LIVE, unit__item__in=access.carrier_ids)
        reports = cls.objects.filter(pk=models.OuterRef("pk"), failures__item__in=access.item_ids)
        return models.Q(pk__in=articles.values("test")) | models.Q(models.Exists(reports))


class Article(Record):
    """A unit taking part in a test."""

    route = "article"
    item_path = "unit__item"

    test = models.ForeignKey(Test, models.RESTRICT, related_name="articles")
    unit = models.ForeignKey(Unit, models.RESTRICT, related_name="articles", verbose_name="serial")
    started_on = models.DateField(
        "joined on",
        null=True,
        blank=True,
        validators=[validate_past],
        help_text="If later than the test’s start.",
    )
    start_meter = hours_field(
        "meter at start (h)",
        default=0.0,
        help_text="Hours already on its meter, which do not count in this test.",
    )

    class Meta:
        ordering = ["test__name", "unit__item__name", "unit__serial"]
        constraints = [models.UniqueConstraint(fields=["test", "unit"], condition=LIVE, name="article_unique")]

    def __str__(self) -> str:
        return f"{self.unit} in {self.test}"


class HoursEntry(Record):
    """What one article ran since its previous entry."""

    route = "hours"
    item_path = "article__unit__item"

    article = models.ForeignKey(Article, models.RESTRICT, related_name="log")
    # An entry without a date is the article's whole observation, as statistics packages record it.
    date = models.DateField("period end", null=True, blank=True, validators=[validate_past])
    hours = hours_field("hours run", blank=True, help_text="In the period that ends on that date.")
    meter_reading = hours_field(
        "meter reading (h)",
        null=True,
        blank=True,
        help_text="Give this or the hours run, which then follow from it.",
    )

    old_meter_last = hours_field(
        "old meter’s last reading (h)",
        null=True,
        blank=True,
        help_text="Only if the meter was replaced in this period.",
    )
    new_meter_first = hours_field(
        "new meter’s first reading (h)", null=True, blank=True, help_text="If it was not zero."
    )

    class Meta:
        verbose_name = "hours entry"
        verbose_name_plural = "hours"
        ordering = ["-date", "article", "pk"]
        indexes = [models.Index(fields=["program", "date"])]
        constraints = [models.UniqueConstraint(fields=["article", "date"], condition=LIVE, name="one_entry_a_day")]

    def __str__(self) -> str:
        return f"{self.article.unit}, {wording.amount(self.hours or 0)} h" + (f" to {self.date}" if self.date else "")
