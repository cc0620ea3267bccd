import apps.core.fields
import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('analyses', '0001_initial'),
        ('imports', '0002_initial'),
        ('programs', '0002_test_rule_set'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='HistoricalDemonstration',
            fields=[
                ('id', models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name='ID')),
                ('version', models.PositiveIntegerField(default=1, editable=False)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.TextField(blank=True, editable=False)),
                ('source_line', models.PositiveIntegerField(blank=True, editable=False, null=True)),
                ('attempt', models.PositiveIntegerField(blank=True, editable=False)),
                ('plan', models.CharField(max_length=20)),
                ('lower_test_mtbf', models.FloatField(help_text='The unacceptable MTBF, which the test should reject. Not the design goal.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='lower test MTBF θ1 (h)')),
                ('discrimination_ratio', models.FloatField(blank=True, help_text='Upper test MTBF over lower. A handbook plan has its own.', null=True, validators=[django.core.validators.MinValueValidator(1.05), django.core.validators.MaxValueValidator(100)], verbose_name='discrimination ratio')),
                ('producer_risk', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(0.001), django.core.validators.MaxValueValidator(0.5)], verbose_name='producer’s risk asked')),
                ('consumer_risk', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(0.001), django.core.validators.MaxValueValidator(0.5)], verbose_name='consumer’s risk asked')),
                ('boundaries', models.JSONField(blank=True, default=list)),
                ('starts_on', models.DateField(blank=True, help_text='Only for a restart after redesign.', null=True, verbose_name='counts from')),
                ('rationale', models.TextField(blank=True, help_text='The contract clause, or what was redesigned.')),
                ('approved_at', models.DateTimeField(blank=True, null=True)),
                ('approved_late', models.BooleanField(default=False)),
                ('decision', models.CharField(blank=True, choices=[('accept', 'Accept'), ('reject', 'Reject')], max_length=10, verbose_name='signed decision')),
                ('signed_at', models.DateTimeField(blank=True, null=True)),
                ('history_id', models.AutoField(primary_key=True, serialize=False)),
                ('history_date', models.DateTimeField(db_index=True)),
                ('history_change_reason', models.TextField(null=True)),
                ('history_type', models.CharField(choices=[('+', 'Created'), ('~', 'Changed'), ('-', 'Deleted')], max_length=1)),
                ('approved_by', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('history_user', models.ForeignKey(null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('item', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='programs.item')),
                ('program', models.ForeignKey(blank=True, db_constraint=False, db_index=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='programs.program')),
                ('signed_by', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('signed_result', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='analyses.result')),
                ('source', models.ForeignKey(blank=True, db_constraint=False, db_index=False, editable=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='imports.import')),
                ('test', models.ForeignKey(blank=True, db_constraint=False, null=True, on_delete=django.db.models.deletion.DO_NOTHING, related_name='+', to='programs.test')),
            ],
            options={
                'verbose_name': 'historical demonstration',
                'verbose_name_plural': 'historical demonstrations',
                'ordering': ('-history_date', '-history_id'),
                'get_latest_by': ('history_date', 'history_id'),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name='Demonstration',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('version', models.PositiveIntegerField(default=1, editable=False)),
                ('voided_at', models.DateTimeField(blank=True, editable=False, null=True)),
                ('void_reason', models.TextField(blank=True, editable=False)),
                ('source_line', models.PositiveIntegerField(blank=True, editable=False, null=True)),
                ('attempt', models.PositiveIntegerField(blank=True, editable=False)),
                ('plan', models.CharField(max_length=20)),
                ('lower_test_mtbf', models.FloatField(help_text='The unacceptable MTBF, which the test should reject. Not the design goal.', validators=[apps.core.fields.validate_hours, apps.core.fields.validate_positive], verbose_name='lower test MTBF θ1 (h)')),
                ('discrimination_ratio', models.FloatField(blank=True, help_text='Upper test MTBF over lower. A handbook plan has its own.', null=True, validators=[django.core.validators.MinValueValidator(1.05), django.core.validators.MaxValueValidator(100)], verbose_name='discrimination ratio')),
                ('producer_risk', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(0.001), django.core.validators.MaxValueValidator(0.5)], verbose_name='producer’s risk asked')),
                ('consumer_risk', models.FloatField(blank=True, null=True, validators=[django.core.validators.MinValueValidator(0.001), django.core.validators.MaxValueValidator(0.5)], verbose_name='consumer’s risk asked')),
                ('boundaries', models.JSONField(blank=True, default=list)),
                ('starts_on', models.DateField(blank=True, help_text='Only for a restart after redesign.', null=True, verbose_name='counts from')),
                ('rationale', models.TextField(blank=True, help_text='The contract clause, or what was redesigned.')),
                ('approved_at', models.DateTimeField(blank=True, null=True)),
                ('approved_late', models.BooleanField(default=False)),
                ('decision', models.CharField(blank=True, choices=[('accept', 'Accept'), ('reject', 'Reject')], max_length=10, verbose_name='signed decision')),
                ('signed_at', models.DateTimeField(blank=True, null=True)),
                ('approved_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('item', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='demonstrations', to='programs.item')),
                ('program', models.ForeignKey(editable=False, on_delete=django.db.models.deletion.CASCADE, related_name='+', to='programs.program')),
                ('signed_by', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to=settings.AUTH_USER_MODEL)),
                ('signed_result', models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.RESTRICT, related_name='+', to='analyses.result')),
                ('source', models.ForeignKey(blank=True, editable=False, null=True, on_delete=django.db.models.deletion.SET_NULL, related_name='+', to='imports.import')),
                ('test', models.ForeignKey(on_delete=django.db.models.deletion.RESTRICT, related_name='demonstrations', to='programs.test')),
            ],
            options={
                'ordering': ['test__name', 'item__name', '-attempt'],
                'constraints': [models.UniqueConstraint(fields=('test', 'item', 'attempt'), name='attempt_unique')],
            },
        ),
    ]
