import apps.imports.models
import django.core.serializers.json
import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):

    initial = True

    dependencies = [
        ('accounts', '0001_initial'),
    ]

    operations = [
        migrations.CreateModel(
            name='Import',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('kind', models.CharField(max_length=30)),
                ('name', models.CharField(max_length=255, verbose_name='file')),
                ('file', models.FileField(upload_to=apps.imports.models.stored_name)),
                ('layout', models.JSONField(default=dict)),
                ('heading', models.JSONField(default=dict)),
                ('preview', models.JSONField(default=dict, encoder=django.core.serializers.json.DjangoJSONEncoder)),
                ('is_running', models.BooleanField(default=False)),
                ('outcome', models.JSONField(default=dict)),
                ('uploaded_at', models.DateTimeField(default=django.utils.timezone.now)),
                ('committed_at', models.DateTimeField(null=True)),
                ('undone_at', models.DateTimeField(null=True)),
                ('organization', models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='accounts.organization')),
            ],
            options={
                'ordering': ['-pk'],
            },
        ),
    ]
