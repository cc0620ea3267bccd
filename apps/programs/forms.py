from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils import timezone

from apps.accounts.access import Access
from apps.core.fields import validate_hours, validate_past
from apps.core.forms import confidence_field
from apps.programs.models import Article, HoursEntry, Item, Program, Test, Unit
from apps.programs.records.forms import RecordForm
from apps.programs.services import unit_ensure


class ProgramForm(forms.ModelForm[Program]):
    confidence = confidence_field()

    class Meta:
        model = Program
        fields = [
            "name",
            "key",
            "description",
            "marking",
            "red_flag_impact",
            "red_flag_understanding",
            "confidence",
            "stale_after_days",
        ]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["key"].disabled = bool(self.instance.pk)
        if not self.instance.pk:  # the defaults will do to begin with
            del self.fields["red_flag_impact"], self.fields["red_flag_understanding"], self.fields["stale_after_days"]


class ItemForm(RecordForm):
    class Meta:
        model = Item
        fields = [
            "name",
            "level",
            "parent",
            "quantity",
            "part_number",
            "wuc",
            "supplier",
            "unit_cost",
            "required_mtbf",
            "predicted_mtbf",
        ]


class UnitForm(RecordForm):
    fixed = ("item",)

    class Meta:
        model = Unit
        fields = ["item", "serial", "built_on", "notes"]


class TestForm(RecordForm):
    class Meta:
        model = Test
        fields = ["name", "kind", "started_on", "ends_on", "rule_set", "description", *Test.growth_options]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in Test.growth_options:
            self.fields[name].required = False
            if not (self.instance.pk and self.instance.tracks_growth):  # the defaults will do until there is a plot
                del self.fields[name]

    def clean(self) -> None:
        for name in Test.growth_options:
            if self.cleaned_data.get(name, "") is None:
                self.cleaned_data[name] = getattr(Test(), name)


def suggest_serials(form: forms.BaseForm, access: Access) -> None:
    """Offer the serials of the chosen item and test while the user types."""
    form.fields["serial"].widget.attrs |= {
        "list": "serial-choices",
        "autocomplete": "off",
        "hx-get": access.url("serial-choices"),
        "hx-include": "#id_item, #id_test",
        "hx-trigger": "focus, input changed delay:200ms",
        "hx-target": "#serial-choices",
    }


class ArticleForm(RecordForm):
    item = forms.ModelChoiceField(Item.objects.none())
    serial = forms.CharField(max_length=100, help_text="A new serial number is added to the item.")
    field_order = ["test", "item", "serial"]
    fixed = ("test", "item", "serial")

    class Meta:
        model = Article
        fields = ["test", "started_on", "start_meter"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if "serial" in self.fields:
            suggest_serials(self, self.access)

    def build(self) -> Article:
        if not self.instance.pk:
            self.instance.unit = unit_ensure(self.access, self.cleaned_data["item"], self.cleaned_data["serial"])
        return super().build()


class HoursEntryForm(RecordForm):
    class Meta:
        model = HoursEntry
        fields = ["date", "hours", "meter_reading", "old_meter_last", "new_meter_first"]


class HoursGridForm(forms.Form):
    """One period for all of a test's articles."""

    date = forms.DateField(label="Period end", validators=[validate_past], initial=timezone.localdate)

    def __init__(self, *args: Any, articles: Sequence[Article], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.articles = articles
        for article in articles:
            for name, label in (("hours", "Hours run"), ("meter_reading", "Meter reading")):
                widget = forms.NumberInput({"aria-label": f"{label} of {article.unit}"})
                self.fields[f"{name}_{article.pk}"] = forms.FloatField(
                    required=False, validators=[validate_hours], widget=widget
                )

    def rows(self) -> list[tuple[Article, forms.BoundField, forms.BoundField]]:
        return [(each, self[f"hours_{each.pk}"], self[f"meter_reading_{each.pk}"]) for each in self.articles]

    def clean(self) -> None:
        for _, hours, reading in self.rows():
            if hours.data and reading.data:
                self.add_error(hours.name, "Give the hours run or a meter reading, not both.")
        if not any(hours.data or reading.data for _, hours, reading in self.rows()):
            self.add_error(None, "Enter hours or a meter reading for at least one article.")

    def entries(self) -> list[HoursEntry]:
        values = self.cleaned_data
        return [
            HoursEntry(
                article=article,
                date=values["date"],
                hours=values[hours.name],
                meter_reading=values[reading.name],
            )
            for article, hours, reading in self.rows()
            if hours.data or reading.data
        ]
