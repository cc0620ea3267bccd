from typing import Any

from django import forms
from django.http import QueryDict

from apps.accounts.access import Access
from apps.core.rows import RowsWidget
from apps.programs.models import Record


class RecordForm(forms.ModelForm[Any]):
    """Offers only records that the user can see, and remembers the version that it was opened on."""

    version = forms.IntegerField(widget=forms.HiddenInput, required=False)
    fixed: tuple[str, ...] = ()  # fields that an edit leaves out

    def __init__(self, *args: Any, access: Access, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.access = access
        self.initial["version"] = self.instance.version
        for name in self.fixed if self.instance.pk else ():
            del self.fields[name]
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField) and field.queryset is not None:
                if issubclass(field.queryset.model, Record):
                    field.queryset = access.live(field.queryset.model)
                field.empty_label = "Choose" if field.required else "None"

    def build(self) -> Any:
        """The record to save. It runs in the save's transaction, and may raise Refused."""
        self.instance.version = self.cleaned_data["version"] or self.instance.version
        return self.instance


def merge_edits(mine: RecordForm, opened: RecordForm, theirs: RecordForm) -> tuple[QueryDict, dict[str, str]]:
    """Lay my edit over someone else's, so that saving again loses neither.

    Returns the form's data, and a note for each field that they changed.
    """
    data = QueryDict(mutable=True)
    data.update(mine.data)
    data["version"] = str(theirs.instance.version)
    notes = {}
    for name, field in mine.fields.items():
        if name not in theirs.fields or name not in opened.fields:
            continue
        value = theirs[name].value()
        if (
            name == "version"
            or value == opened[name].value()
            or not field.has_changed(theirs[name].initial, mine[name].data)
        ):
            continue
        text = "" if value is None else str(value)
        if not field.has_changed(opened[name].initial, mine[name].data):
            boxes = field.widget.as_data(name, value) if isinstance(field.widget, RowsWidget) else {name: [text]}
            for box, texts in boxes.items():
                data.setlist(box, texts)
            notes[name] = "They changed this and you did not, so it now shows theirs."
        elif isinstance(field.widget, forms.Textarea):
            data[name] = f"{text}\n\n{mine[name].data}".strip()
            notes[name] = "You both changed this. It now holds their text, then yours."
        else:
            labels = {str(key): label for key, label in getattr(field, "choices", ())}
            notes[name] = f"You both changed this. It shows yours; theirs is “{labels.get(text, text)}”."
    return data, notes
