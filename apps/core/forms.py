"""Every form renders the same way, and shows a service's refusal beside the field concerned."""

from typing import Any

from django import forms
from django.db.models import BLANK_CHOICE_DASH
from django.forms.renderers import TemplatesSetting

from apps.core.problems import Refused
from apps.core.rows import RowsWidget


class TablerField(forms.BoundField):
    def build_widget_attrs(self, attrs: dict[str, Any], widget: forms.Widget | None = None) -> dict[str, Any]:
        attrs = super().build_widget_attrs(attrs, widget)
        widget = widget or self.field.widget
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect):
            style = "form-check-input"
        else:
            style = "form-select" if isinstance(widget, forms.Select) else "form-control"
        attrs["class"] = f"{style} is-invalid" if self.errors else style
        field: Any = self.field
        if isinstance(self.field, forms.TypedChoiceField) and list(field.choices)[:1] == BLANK_CHOICE_DASH:
            field.choices = [("", "Choose" if field.required else "Not given"), *list(field.choices)[1:]]
        if isinstance(widget, forms.DateInput):
            widget.input_type = "date"
        if isinstance(widget, forms.Textarea) and widget.attrs.get("rows") == "10":
            attrs["rows"] = "3"
        return attrs

    @property
    def is_wide(self) -> bool:
        return isinstance(self.field.widget, forms.Textarea | forms.CheckboxInput | forms.RadioSelect | RowsWidget)


class TablerRenderer(TemplatesSetting):
    form_template_name = "core/form_fields.html"
    field_template_name = "core/form_field.html"
    bound_field_class = TablerField


def show_refusal(form: forms.BaseForm, refusal: Refused) -> None:
    for problem in refusal.problems:
        visible = problem.field in form.fields and not form[problem.field].is_hidden
        form.add_error(problem.field if visible else None, problem.message)


class ReasonForm(forms.Form):
    reason = forms.CharField(widget=forms.Textarea, max_length=2000, help_text="Kept in the history.")
    version = forms.IntegerField(widget=forms.HiddenInput, required=False)


class PercentField(forms.FloatField):
    """People type 90, and the application keeps 0.9."""

    def prepare_value(self, value: Any) -> Any:
        return f"{value * 100:g}" if isinstance(value, float) else value

    def clean(self, value: Any) -> float | None:
        percent = super().clean(value)
        return None if percent is None else round(percent / 100, 10)


def confidence_field() -> PercentField:
    return PercentField(
        label="Confidence (%)", min_value=50, max_value=99.9, initial=0.9, help_text="Bounds are two-sided."
    )
