import apps.core.fields
import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('imports', '0002_initial'),
        ('programs', '0002_test_rule_set'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HistoricalGrowthPlan',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('version', models.PositiveIntegerField(default=1, editable=False)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.TextField(blank=True, editable=False)),
                ('source_line', models.PositiveIntegerField(blank=True, editable=False, null=True)),
                ('number', models.PositiveIntegerField(blank=True, editable=False, verbose_name='version')),
                ('predicted_mtbf', models.FloatField(blank=True, null=True, validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='predicted MTBF (h)')),
                ('goal_mtbf', models.FloatField(blank=True, validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='goal MTBF (h)')),
                ('start_mtbf', models.FloatField(blank=True, help_text='Cumulative; often a tenth of the predicted.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='starting MTBF (h)')),
                ('start_hours', models.FloatField(blank=True, help_text='Often half the predicted MTBF.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='starting at (h)')),
                ('alpha', models.FloatField(blank=True, help_text='0.35 to 0.5 is usual.', validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(0.99)], verbose_name='growth rate')),
                ('test_hours', models.FloatField(blank=True, help_text='Of all units together.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive])),
                ('articles', models.PositiveIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(1000000)], verbose_name='units on test')),
                ('hours_per_year', models.FloatField(default=2500.0, validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='hours a year on each')),
                ('phases', models.JSONField(blank=True, default=list)),
                ('milestones', models.JSONField(blank=True, default=list)),
                ('rationale', models.TextField(blank=True, help_text='Why this plan, or why the re-plan.')),
                ('approved_at', models.DateTimeField(blank=True, null=True)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('approved_by', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('item', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='programs.item')),
                ('program', models.ForeignKey(blank=True, db_constraint=False, db_index=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='programs.program')),
                ('source', models.ForeignKey(blank=True, db_constraint=False, db_index=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='imports.import')),
                ('test', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='programs.test')),
            ],
            options={
                'verbose_name': 'historical growth plan',
                'verbose_name_plural': 'historical growth plans',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='GrowthPlan',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField(default=1, editable=False)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.TextField(blank=True, editable=False)),
                ('source_line', models.PositiveIntegerField(blank=True, editable=False, null=True)),
                ('number', models.PositiveIntegerField(blank=True, editable=False, verbose_name='version')),
                ('predicted_mtbf', models.FloatField(blank=True, null=True, validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='predicted MTBF (h)')),
                ('goal_mtbf', models.FloatField(blank=True, validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='goal MTBF (h)')),
                ('start_mtbf', models.FloatField(blank=True, help_text='Cumulative; often a tenth of the predicted.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='starting MTBF (h)')),
                ('start_hours', models.FloatField(blank=True, help_text='Often half the predicted MTBF.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='starting at (h)')),
                ('alpha', models.FloatField(blank=True, help_text='0.35 to 0.5 is usual.', validators=[django.core.validators.MinValueValidator(0), django.core.validators.MaxValueValidator(0.99)], verbose_name='growth rate')),
                ('test_hours', models.FloatField(blank=True, help_text='Of all units together.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive])),
                ('articles', models.PositiveIntegerField(default=1, validators=[django.core.validators.MinValueValidator(1), django.core.validators.MaxValueValidator(1000000)], verbose_name='units on test')),
                ('hours_per_year', models.FloatField(default=2500.0, validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='hours a year on each')),
                ('phases', models.JSONField(blank=True, default=list)),
                ('milestones', models.JSONField(blank=True, default=list)),
                ('rationale', models.TextField(blank=True, help_text='Why this plan, or why the re-plan.')),
                ('approved_at', models.DateTimeField(blank=True, null=True)),
                ('approved_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('item', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='growth_plans', to='programs.item')),
                ('program', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='programs.program')),
                ('source', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='imports.import')),
                ('test', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='growth_plans', to='programs.test')),
            ],
            options={
                'ordering': ['test__name', 'item__name', '-number'],
                'constraints': [models.UniqueConstraint(fields=('test', 'item', 'number'), name='plan_version_unique')],
            },
        ),
    ]
