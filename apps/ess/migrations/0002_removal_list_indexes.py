from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('ess', '0001_initial'),
        ('fracas', '0002_open_reports_index'),
        ('imports', '0002_initial'),
        ('programs', '0002_test_rule_set'),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name='removal',
            name='ess_removal_item_id_9f6fce_idx',
        ),
        migrations.RemoveIndex(
            model_name='removal',
            name='ess_removal_program_66a239_idx',
        ),
        migrations.AddIndex(
            model_name='removal',
            index=models.Index(fields=['item', 'program', 'date'], name='ess_removal_item_id_15026a_idx'),
        ),
        migrations.AddIndex(
            model_name='removal',
            index=models.Index(fields=['program', 'date', 'id', 'voided_at'], name='ess_removal_program_247877_idx'),
        ),
        migrations.AddIndex(
            model_name='removal',
            index=models.Index(fields=['program', 'job', 'voided_at'], name='ess_removal_program_8b8dda_idx'),
        ),
        migrations.AddIndex(
            model_name='removal',
            index=models.Index(fields=['program', 'id', 'voided_at'], name='ess_removal_program_4d0069_idx'),
        ),
    ]
