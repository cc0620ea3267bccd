from importlib import import_module

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.urls import URLPattern, URLResolver, include, path, re_path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from apps.core.api import not_found

# Each app's urls.py has `pages` and `api`.
modules = [import_module(f"{app}.urls") for app in settings.INSTALLED_APPS if app.startswith("apps.")]

api: list[URLPattern | URLResolver] = [
    path("schema/", SpectacularAPIView.as_view(), name="schema"),
    path("docs/", SpectacularSwaggerSplitView.as_view(url_name="api:schema"), name="docs"),
    *(route for module in modules for route in module.api),
    re_path(r"^(?:.*/)?$", login_not_required(not_found), name="not-found"),
]

urlpatterns = [
    path("api/v1/", include((api, "api"))),
    *(route for module in modules for route in module.pages),
]
