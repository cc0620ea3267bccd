from django.urls import include, path

from apps.core.api import routes
from apps.imports import views
from apps.imports.api import ImportViewSet

steps = [
    path("", views.ImportListPage.as_view(), name="import-list"),
    path("add/", views.UploadPage.as_view(), name="import-add"),
    path("<id:pk>/", views.ImportDetailPage.as_view(), name="import-detail"),
    path("<id:pk>/map/", views.MappingPage.as_view(), name="import-map"),
    path("<id:pk>/preview/", views.PreviewPage.as_view(), name="import-preview"),
    path("<id:pk>/file/", views.ImportFile.as_view(), name="import-file"),
    path("<id:pk>/marked/", views.MarkedFile.as_view(), name="import-marked"),
    path("templates/<slug:kind>/", views.TemplateFile.as_view(), name="import-template"),
]
pages = [path("programs/<slug:key>/imports/", include(steps))]
api = routes("programs/<slug:key>/imports", ImportViewSet, "import")
