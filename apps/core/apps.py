import django_stubs_ext
from django.apps import AppConfig
from django.urls import register_converter
from django.urls.converters import IntConverter

# Lets annotations such as ModelForm[Item] be evaluated at run time.
django_stubs_ext.monkeypatch()


class IdConverter(IntConverter):
    regex = "[0-9]{1,18}"  # more would overflow the database's integers


class CoreConfig(AppConfig):
    name = "apps.core"

    def ready(self) -> None:
        register_converter(IdConverter, "id")
