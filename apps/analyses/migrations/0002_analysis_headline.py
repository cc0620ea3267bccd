from typing import Any

from django.db import migrations, models

from apps.analyses.kinds import ANALYSES


def fill_headlines(apps: Any, schema_editor: Any) -> None:
    """A headline is derived, so it takes today's form and not that of this migration's day."""
    analyses = apps.get_model("analyses", "Analysis").objects.using(schema_editor.connection.alias)
    computed = analyses.filter(kind__in=["growth", "fixes"]).exclude(result=None)
    for pk, kind in list(computed.values_list("pk", "kind")):
        figures, series = analyses.values_list("result__figures", "result__series").get(pk=pk)
        analyses.filter(pk=pk).update(headline=ANALYSES[kind].headline(figures | series))


class Migration(migrations.Migration):
    dependencies = [("analyses", "0001_initial")]

    operations = [
        migrations.AddField(model_name="analysis", name="headline", field=models.JSONField(default=dict)),
        migrations.RunPython(fill_headlines, migrations.RunPython.noop),
    ]
