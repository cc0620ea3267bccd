from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('fracas', '0001_initial'),
        ('imports', '0002_initial'),
        ('programs', '0002_test_rule_set'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name='failurereport',
            name='fracas_fail_program_1632c4_idx',
        ),
        migrations.AddIndex(
            model_name='failurereport',
            index=models.Index(fields=['program', 'state', 'due_on', 'item', 'impact', 'understanding', 'voided_at'], name='fracas_fail_program_1a4801_idx'),
        ),
    ]
