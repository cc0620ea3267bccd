import django_stubs_ext
from django.apps import AppConfig, apps
from django.db.models.signals import post_migrate
from django.urls import register_converter
from django.urls.converters import IntConverter

from apps.core.text_index import ensure_text_indexes

# Lets annotations such as ModelForm[Item] be evaluated at run time.
django_stubs_ext.monkeypatch()


class IdConverter(IntConverter):
    regex = "[0-9]{1,18}"  # more would overflow the database's integers


class CoreConfig(AppConfig):
    name = "apps.core"

    def ready(self) -> None:
        register_converter(IdConverter, "id")
        # The signal comes once for each app that has models, after all have been migrated.
        post_migrate.connect(ensure_text_indexes, sender=apps.get_app_config("accounts"))
