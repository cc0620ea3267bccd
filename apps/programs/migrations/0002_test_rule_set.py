import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('fracas', '0001_initial'),
        ('programs', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='historicaltest',
            name='rule_set',
            field=models.ForeignKey(blank=True, db_constraint=False, help_text='With none, the standard rules apply.', null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='fracas.ruleset', verbose_name='scoring rules'),
        ),
        migrations.AddField(
            model_name='test',
            name='rule_set',
            field=models.ForeignKey(blank=True, help_text='With none, the standard rules apply.', null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='tests', to='fracas.ruleset', verbose_name='scoring rules'),
        ),
    ]
