from typing import Any

from django.db import migrations, models

from apps.analyses.kinds import ANALYSES


def fill_headlines(apps: Any, schema_editor: Any) -> None:
    """A headline is derived, so it takes today's form and not that of this migration's day."""
    analyses = apps.get_model("analyses", "Analysis").objects.using(schema_editor.connection.alias)
    for pk, figures in list(analyses.filter(kind="growth").exclude(result=None).values_list("pk", "result__figures")):
        analyses.filter(pk=pk).update(headline=ANALYSES["growth"].headline(figures))


class Migration(migrations.Migration):
    dependencies = [("analyses", "0001_initial")]

    operations = [
        migrations.AddField(model_name="analysis", name="headline", field=models.JSONField(default=dict)),
        migrations.RunPython(fill_headlines, migrations.RunPython.noop),
    ]
