from django.urls import URLPattern, path

from apps.core.help import HelpPage

pages = [
    path("help/", HelpPage.as_view(), name="help-index"),
    path("help/<path:page>", HelpPage.as_view(), name="help"),
]
api: list[URLPattern] = []
